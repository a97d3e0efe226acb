import { ɵDictionary } from 'ngx-ioc-state';

/** The value of a key that is not there, which is not the same as one that holds `undefined`. */
export const ABSENT = /* @__PURE__ */ Symbol();

/** Top-level keys and their values, some of which may be `ABSENT`. */
export type Entries = Map<string, unknown>;

export function valueOf(source: ɵDictionary, key: string): unknown {
  return Object.hasOwn(source, key) ? source[key] : ABSENT;
}

export function entriesAt(source: ɵDictionary, keys: readonly string[]): Entries {
  return new Map(keys.map((key) => [key, valueOf(source, key)]));
}

/** An object of the entries that are present. Of two with one key, the later counts. */
export function toObject(entries: Iterable<readonly [string, unknown]>): ɵDictionary {
  return Object.fromEntries([...new Map(entries)].filter(([, value]) => value !== ABSENT));
}

export function patch(source: ɵDictionary, entries: Entries): ɵDictionary {
  return toObject([...Object.entries(source), ...entries]);
}

export function keysOf(...sources: ɵDictionary[]): string[] {
  return [...new Set(sources.flatMap(Object.keys))];
}
