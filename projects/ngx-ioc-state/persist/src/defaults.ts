import { ɵDictionary, ɵisPlainObject } from 'ngx-ioc-state';
import { ABSENT, valueOf } from './entries';

export type Path = readonly string[];

/** The keys of `defaults` that `data` lacks, at any depth of plain objects. */
export function missingPaths(defaults: unknown, data: unknown): Path[] {
  if (defaults === data || !ɵisPlainObject(defaults) || !ɵisPlainObject(data)) return [];
  return Object.keys(defaults).flatMap((key) =>
    Object.hasOwn(data, key)
      ? missingPaths(defaults[key], data[key]).map((path) => [key, ...path])
      : [[key]],
  );
}

/** `data`, with the default for each key that it lacks and that was not removed on purpose. */
export function withDefaults(
  defaults: ɵDictionary,
  data: ɵDictionary,
  removed: readonly Path[],
): ɵDictionary {
  const result = new Map(Object.entries(data));
  for (const [key, fallback] of Object.entries(defaults)) {
    const value = valueOf(data, key);
    const below = removed.filter((path) => path[0] === key).map((path) => path.slice(1));
    if (value === ABSENT) {
      if (below.every((path) => path.length)) result.set(key, fallback);
    } else if (value !== fallback && ɵisPlainObject(value) && ɵisPlainObject(fallback)) {
      result.set(key, withDefaults(fallback, value, below));
    }
  }
  return Object.fromEntries(result);
}

export function hasPath(data: unknown, [key, ...rest]: Path): boolean {
  if (key === undefined) return true;
  return ɵisPlainObject(data) && Object.hasOwn(data, key) && hasPath(data[key], rest);
}
