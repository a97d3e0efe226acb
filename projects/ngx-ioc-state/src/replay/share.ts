import { childOf, define, forEachEntry, isContainer, isKeyed, shallowCopy } from '../draft/values';
import { kindOf } from './equal';

/**
 * `next`, with each part that equals the same part of `old` replaced by that part. A replay
 * rebuilds all that its mutations touch; this keeps readers of the unaffected parts asleep.
 */
export function share<T>(old: unknown, next: T, path = new Set<unknown>()): T {
  // Here and below: both are of one kind, so either is a T.
  if (old instanceof Date && next instanceof Date && +old === +next) return old as T;
  if (old === next || !isContainer(old) || !isContainer(next) || path.has(next)) return next;
  if (kindOf(old) !== kindOf(next)) return next;

  const oldEntries: unknown[] = [];
  forEachEntry(old, (value, key) => oldEntries.push(key, value));
  let equal = !Array.isArray(next) || next.length === childOf(old, 'length');
  let position = 0;
  let result: object = next;
  path.add(next);
  forEachEntry(next, (value, key) => {
    // Only a Map or a Set has keys that are not property keys.
    const counterpart =
      old instanceof Map ? old.get(key) : !isKeyed(old) && childOf(old, key as string);
    const shared = share(counterpart, value, path);
    equal &&= Object.is(key, oldEntries[position++]) && Object.is(shared, oldEntries[position++]);
    if (Object.is(shared, value)) return;
    if (result === next) result = shallowCopy(next);
    if (result instanceof Map) result.set(key, shared);
    else define(result, key as string, shared);
  });
  path.delete(next);
  return (equal && position === oldEntries.length ? old : result) as T;
}
