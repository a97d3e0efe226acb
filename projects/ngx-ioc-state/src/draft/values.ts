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
    prototype === Object.prototype ||
    // Array.prototype is itself an array, in every realm; that of a subclass is not.
    Array.isArray(prototype) ||
    prototype === Map.prototype ||
    prototype === Set.prototype ||
    isPlainObject(value)
  );
}

/** Whether a container keeps its entries apart from its properties. */
export function isKeyed(value: unknown): value is Map<unknown, unknown> | Set<unknown> {
  return value instanceof Map || value instanceof Set;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && 'then' in value && typeof value.then === 'function';
}

/** The value under a key, or `undefined` where the path runs out. */
export function childOf(value: unknown, key: PropertyKey): unknown {
  return (value as Dictionary | null | undefined)?.[key];
}

/** Whether two objects have the same keys in the same order, with identical values. */
export function sameEntries(a: Dictionary, b: Dictionary): boolean {
  // Most comparisons end in this loop, which needs no list of keys.
  for (const key in b) if (!Object.is(a[key], b[key])) return false;
  const keys = Reflect.ownKeys(a);
  const others = Reflect.ownKeys(b);
  return (
    keys.length === others.length &&
    keys.every((key, index) => key === others[index] && Object.is(a[key], b[key]))
  );
}

export function changedKeys(a: Dictionary, b: Dictionary): string[] {
  return Object.keys({ ...a, ...b }).filter((key) => !Object.is(a[key], b[key]));
}

/** Adds a property that spreads, JSON and equality checks do not see. */
export function hide<T extends object>(target: T, key: PropertyKey, value: unknown): T {
  return Object.defineProperty(target, key, { value, configurable: true, writable: true });
}

/** Makes a generator outlast a `break`, as the iterators of arrays, Maps and Sets do. */
export function resumable<T>(generator: Generator<T>): Generator<T> {
  return Object.assign(generator, { return: undefined });
}

/** Sets a key like an assignment does, except that `__proto__` is a key like any other. */
export function define(target: object, key: PropertyKey, value: unknown): void {
  if (typeof key === 'number') {
    // Apart from the last branch, since a store that sees names too is far slower for each row.
    (target as unknown[])[key] = value;
  } else if (key === '__proto__') {
    Object.defineProperties(target, Object.getOwnPropertyDescriptors({ [key]: value }));
  } else {
    (target as Dictionary)[key] = value;
  }
}

/** A writable container of the same kind, with the same entries, holes and symbol keys. */
export function shallowCopy<T extends object>(value: T): T;
export function shallowCopy(value: object): object {
  if (Array.isArray(value)) {
    // Some libraries give an array a `slice` of its own.
    const copy = Array.prototype.slice.call(value);
    for (const key of Object.getOwnPropertySymbols(value)) define(copy, key, childOf(value, key));
    return copy;
  }
  if (value instanceof Map) return new Map(value);
  if (value instanceof Set) return new Set(value);
  return Object.getPrototypeOf(value) ? { ...value } : Object.setPrototypeOf({ ...value }, null);
}

/** Visits a container's entries. A Set's members are their own keys, and no getter is run. */
export function forEachEntry(value: object, visit: (child: unknown, key: unknown) => void): void {
  if (isKeyed(value)) return value.forEach(visit);
  const isList = Array.isArray(value);
  if (isList) value.forEach(visit);
  for (const key of isList ? Object.getOwnPropertySymbols(value) : Reflect.ownKeys(value)) {
    visit(Reflect.getOwnPropertyDescriptor(value, key)?.value, key);
  }
}

/** Adds each container in `root` to `seen`, and passes over those that are there already. */
export function markDeeply(
  root: unknown,
  seen: WeakSet<object>,
  visit?: (container: object) => void,
): void {
  const pending = [root];
  while (pending.length) {
    const value = pending.pop();
    // WeakSet.has accepts any value, and says no to primitives.
    if (seen.has(value as object) || !isContainer(value)) continue;
    seen.add(value);
    forEachEntry(value, (child, key) => {
      if (isObject(child)) pending.push(child);
      if (isObject(key)) pending.push(key);
    });
    visit?.(value);
  }
}
