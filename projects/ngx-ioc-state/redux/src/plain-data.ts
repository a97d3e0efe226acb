import { ɵchildOf, ɵisContainer, ɵisObject, ɵisPlainObject } from 'ngx-ioc-state';

/** Such as `HttpHeaders`, whose fields say nothing until a method has parsed them. */
interface MultiMap {
  keys(): Iterable<string>;
  getAll(key: string): unknown;
}

/**
 * A payload that the other store may freeze. Plain data is given as it is. With an instance or a
 * function anywhere in it, it is copied as data, so that whoever owns those can go on using them.
 */
export function toPlainData(payload: unknown): unknown {
  return isPlainData(payload) ? payload : copyAsData(payload, new Map());
}

/** These keep their content out of their properties, where freezing does not reach. */
function isOpaque(value: object): boolean {
  return /^\[object (Date|Map|Set|Blob|File)\]$/.test(Object.prototype.toString.call(value));
}

function isPlainData(root: unknown): boolean {
  // A Set's loop also visits what is added during it, each value once.
  const values = new Set([root]);
  for (const value of values) {
    if (typeof value === 'function') return false;
    if (!ɵisObject(value) || isOpaque(value)) continue;
    if (!ɵisContainer(value)) return false;
    for (const child of Object.values(value)) if (Object(child) === child) values.add(child);
  }
  return true;
}

function copyAsData(value: unknown, copies: Map<object, unknown>): unknown {
  if (typeof value === 'function') return undefined;
  if (!ɵisObject(value) || isOpaque(value)) return value;
  if (copies.has(value)) return copies.get(value);

  const data = dataOf(value);
  if (!ɵisObject(data)) return data;
  const copy = Array.isArray(data) ? [] : {};
  copies.set(value, copy);
  for (const [key, child] of Object.entries(data)) {
    if (typeof child === 'function') continue;
    // Not an assignment, to which `__proto__` is no key.
    const field = { [key]: copyAsData(child, copies) };
    Object.defineProperties(copy, Object.getOwnPropertyDescriptors(field));
  }
  return copy;
}

/** One level of a value, as it would want to be read. */
function dataOf(value: object): unknown {
  const has = (method: string): boolean => typeof ɵchildOf(value, method) === 'function';
  // Each cast names what its condition has found.
  if (Array.isArray(value) || ɵisPlainObject(value)) return value;
  if (ArrayBuffer.isView(value)) return Array.from(value as Uint8Array);
  if (has('toJSON')) return (value as { toJSON(): unknown }).toJSON();
  if (has('keys') && has('getAll')) {
    const map = value as MultiMap;
    return Object.fromEntries([...map.keys()].map((key) => [key, map.getAll(key)]));
  }
  const isError = value instanceof Error || value instanceof DOMException;
  return isError ? { ...value, name: value.name, message: value.message } : value;
}
