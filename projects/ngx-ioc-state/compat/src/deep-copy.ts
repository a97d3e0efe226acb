import { ɵisObject } from 'ngx-ioc-state';

/** A copy that is safe to edit. Unlike `structuredClone`, it keeps a row's class and functions. */
export function deepCopy<T>(value: T, copies?: Map<object, unknown>): T;
export function deepCopy(value: unknown, copies = new Map<object, unknown>()): unknown {
  if (!ɵisObject(value)) return value;
  if (copies.has(value)) return copies.get(value);
  if (value instanceof Date) return new Date(value);
  const copy = emptyLike(value);
  if (!copy) return value;
  copies.set(value, copy);

  if (value instanceof Map && copy instanceof Map) {
    value.forEach((child, key) => copy.set(key, deepCopy(child, copies)));
  } else if (value instanceof Set && copy instanceof Set) {
    value.forEach((child) => copy.add(deepCopy(child, copies)));
  } else {
    for (const [key, child] of Object.entries(value)) {
      // Not an assignment, which would run a class's setter.
      const field = { [key]: deepCopy(child, copies) };
      Object.defineProperties(copy, Object.getOwnPropertyDescriptors(field));
    }
  }
  return copy;
}

/** Nothing for a built-in object such as a `File`, which cannot be rebuilt from its fields. */
function emptyLike(value: object): object | undefined {
  if (Array.isArray(value)) return new Array(value.length);
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  const isOrdinary = Object.prototype.toString.call(value) === '[object Object]';
  return isOrdinary ? Object.create(Object.getPrototypeOf(value)) : undefined;
}
