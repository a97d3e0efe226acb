import { ɵDictionary, ɵequal, ɵisPlainObject } from 'ngx-ioc-state';

/** A value this deep may well be a cycle, so it is only compared whole. */
const MAX_DEPTH = 50;

/**
 * `after`, with each part that equals the same part of `before` replaced by that part. Unlike
 * `ɵshare` it goes only into arrays and plain objects, and is quick enough for a long answer.
 */
export function reuse<T>(before: unknown, after: T): T {
  let isTooDeep = false;

  const walk = (old: unknown, next: unknown, depth: number): unknown => {
    if (old === next || (isTooDeep ||= depth > MAX_DEPTH)) return next;
    if (ɵisPlainObject(old) && ɵisPlainObject(next)) return walkKeys(old, next, depth + 1);
    if (!Array.isArray(old) || !Array.isArray(next)) return ɵequal(old, next) ? old : next;
    const items = next.map((item, index) => walk(old[index], item, depth + 1));
    return old.length === items.length && items.every((x, i) => Object.is(x, old[i])) ? old : items;
  };

  const walkKeys = (old: ɵDictionary, next: ɵDictionary, depth: number): ɵDictionary => {
    let result = next;
    let alike = 0;
    const keys = Object.keys(next);
    for (const key of keys) {
      const child = walk(old[key], next[key], depth);
      if (Object.is(child, old[key]) && (child !== undefined || key in old)) alike++;
      if (Object.is(child, next[key])) continue;
      if (result === next) result = { ...next };
      result[key] = child;
    }
    return alike === keys.length && alike === Object.keys(old).length ? old : result;
  };

  const result = walk(before, after, 0);
  // Whichever it is, it equals `after`.
  return (isTooDeep ? (ɵequal(before, after) ? before : after) : result) as T;
}
