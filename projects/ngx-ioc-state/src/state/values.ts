/** A state, or any plain object in one, as the library's internals see it. */
export type Dictionary = Record<PropertyKey, unknown>;

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Also true of objects from another realm, such as a frame or the host of a test sandbox. */
export function isPlainObject(value: unknown): value is Dictionary {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype ||
    prototype === null ||
    (Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === 'Object')
  );
}

/** Whether a value is drafted, frozen and walked. Any other object is held by reference. */
export function isContainer(value: unknown): value is object {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return (
    // Array.prototype is itself an array, in every realm; that of a subclass is not.
    Array.isArray(prototype) ||
    prototype === Map.prototype ||
    prototype === Set.prototype ||
    isPlainObject(value)
  );
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && 'then' in value && typeof value.then === 'function';
}

/** The value under a key, or `undefined` where the path runs out. */
export function childOf(value: unknown, key: PropertyKey): unknown {
  return (value as Dictionary | null | undefined)?.[key];
}

/** How many entries a container has. */
export function sizeOf(value: object): number {
  if (value instanceof Map || value instanceof Set) return value.size;
  return (Array.isArray(value) ? value : Object.keys(value)).length;
}

/** Whether two objects have the same keys, with identical values. */
export function sameEntries(a: Dictionary, b: Dictionary): boolean {
  let count = 0;
  for (const key in b) {
    if (!Object.is(a[key], b[key]) || !(key in a)) return false;
    count++;
  }
  return count === Object.keys(a).length;
}

export function changedKeys(a: Dictionary, b: Dictionary): string[] {
  return Object.keys({ ...a, ...b }).filter((key) => !Object.is(a[key], b[key]));
}

/** Adds a property that spreads, JSON and equality checks do not see. */
export function hide<T extends object>(target: T, key: PropertyKey, value: unknown): T {
  return Object.defineProperty(target, key, { value, configurable: true, writable: true });
}

/** Sets a key like an assignment does, except that `__proto__` is a key like any other. */
export function define(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

export function pick(source: Dictionary, keys: readonly PropertyKey[]): Dictionary {
  return Object.fromEntries(keys.filter((key) => key in source).map((key) => [key, source[key]]));
}
