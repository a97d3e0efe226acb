import { ɵDictionary, ɵisContainer, ɵisObject } from 'ngx-ioc-state';

/** The value of a key that is not there, which is not the same as one that holds `undefined`. */
export const ABSENT = /* @__PURE__ */ Symbol();

/** Top-level keys and their values, some of which may be `ABSENT`. */
export type Entries = Map<string, unknown>;

export function valueOf(source: ɵDictionary, key: string): unknown {
  return Object.hasOwn(source, key) ? source[key] : ABSENT;
}

/** An object of the entries that are present. Of two with one key, the later counts. */
export function toObject(entries: Iterable<readonly [string, unknown]>): ɵDictionary {
  return Object.fromEntries([...new Map(entries)].filter(([, value]) => value !== ABSENT));
}

export function keysOf(...sources: ɵDictionary[]): string[] {
  return [...new Set(sources.flatMap(Object.keys))];
}

/** Whether two values would be stored alike. It stops at shared parts and at a difference. */
export function equal(a: unknown, b: unknown): boolean {
  if (!ɵisObject(a) || !ɵisObject(b) || a === b) return Object.is(a, b);
  if (a instanceof Date) return b instanceof Date && Object.is(+a, +b);
  if (!ɵisContainer(a) || !ɵisContainer(b) || kindOf(a) !== kindOf(b)) return false;
  const left = itemsOf(a);
  const right = itemsOf(b);
  return left.length === right.length && left.findIndex((item, i) => !equal(item, right[i])) < 0;
}

function kindOf(value: object): string {
  return Object.prototype.toString.call(value);
}

function itemsOf(value: object): readonly unknown[] {
  if (Array.isArray(value)) return value;
  return value instanceof Map || value instanceof Set ? [...value] : Object.entries(value);
}
