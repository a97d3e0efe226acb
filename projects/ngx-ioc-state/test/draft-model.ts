// What a mutation should do: the same steps in plain JavaScript, on a private copy.
import { types } from 'node:util';

export const isContainer = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !(value instanceof Date);

/** A container's entries, in order. Holes are left out, and a Set's members are their own keys. */
export function entriesOf(value: any): [any, any][] {
  if (value instanceof Map || value instanceof Set) return [...value.entries()];
  return Reflect.ownKeys(value).map((key) => [key, value[key]]);
}

const contentOf = (value: object) => ([] as unknown[]).concat(...entriesOf(value));

function fill(target: any, entries: [any, any][]) {
  if (target instanceof Map || target instanceof Set) target.clear();
  for (const [key, value] of entries) {
    if (target instanceof Map) target.set(key, value);
    else if (target instanceof Set) target.add(key);
    else target[key] = value;
  }
  return target;
}

export function emptyLike(value: object) {
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  return Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
}

/** Every container that `roots` lead to. */
export function reachable(...roots: unknown[]) {
  const found = new Set(roots.filter(isContainer));
  for (const value of found) {
    if (types.isProxy(value)) throw new Error('A draft got out');
    for (const child of contentOf(value)) if (isContainer(child)) found.add(child);
  }
  return found;
}

/** Notes what `roots` hold, at any depth. The result throws if any of it has changed. */
export function guard(...roots: unknown[]) {
  const contents = [...reachable(...roots)].map((value) => [value, contentOf(value)] as const);
  return () => {
    for (const [value, before] of contents) {
      const after = contentOf(value);
      if (after.length !== before.length || after.some((x, i) => !Object.is(x, before[i]))) {
        throw new Error('An earlier state, an argument or a constant has changed');
      }
    }
  };
}

/** Compares kinds, order, holes and symbols, through cycles. It visits each pair of containers. */
export function assertAlike(actual: unknown, expected: unknown, visit?: (a: any, e: any) => void) {
  const seen = new Map<object, Set<object>>();
  const pending: [any, any, string][] = [[actual, expected, '']];
  for (const [a, e, path] of pending) {
    if (!isContainer(a) || !isContainer(e)) {
      if (!Object.is(a, e)) throw new Error(`${typeof a} differs from ${typeof e} at ${path}`);
      continue;
    }
    const partners = seen.get(e) ?? new Set();
    if (partners.has(a)) continue;
    seen.set(e, partners.add(a));
    visit?.(a, e);
    const [ours, theirs] = [entriesOf(a), entriesOf(e)];
    if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(e) || ours.length !== theirs.length) {
      throw new Error(`${ours.length} entries, not ${theirs.length}, or another kind, at ${path}`);
    }
    theirs.forEach(([key, value], i) => {
      const next = `${path}/${isContainer(key) ? i : String(key)}`;
      pending.push([ours[i][0], key, `${next} (key)`], [ours[i][1], value, next]);
    });
  }
}

/**
 * A deep copy that is made as it is reached, since a cycle in a state unrolls without end: an
 * object under two paths of a state is two objects. One from outside is one, wherever it is put.
 */
export class PrivateCopy {
  /** The copies and new objects that a step has written to. */
  readonly touched = new Set<object>();
  readonly #origins = new Map<object, object>();
  readonly #unopened = new Set<object>();
  readonly #outside = new Map<object, object>();

  ofState(value: any): any {
    if (!isContainer(value)) return value;
    const copy = fill(emptyLike(value), entriesOf(value));
    this.#origins.set(copy, value);
    this.#unopened.add(copy);
    return copy;
  }

  ofOutside(value: any): any {
    if (!isContainer(value)) return value;
    if (this.#outside.has(value)) return this.#outside.get(value);
    const copy = emptyLike(value);
    this.#outside.set(value, copy);
    this.#origins.set(copy, value);
    return this.#refill(copy, value, (child) => this.ofOutside(child));
  }

  /** Makes a copy's children private too. */
  open(copy: any) {
    if (this.#unopened.delete(copy)) this.#refill(copy, copy, (child) => this.ofState(child));
    return copy;
  }

  originOf(copy: any) {
    return this.#origins.get(copy) ?? copy;
  }

  /** The one of `candidates` that stands for the same object as `value`, or else `value`. */
  among(candidates: any[], value: any) {
    if (!isContainer(value) || candidates.includes(value)) return value;
    return candidates.find((other) => this.originOf(other) === this.originOf(value)) ?? value;
  }

  isUntouched(copy: object) {
    return !this.touched.has(copy) && ![...reachable(copy)].some((part) => this.touched.has(part));
  }

  #refill(target: object, source: object, copy: (child: unknown) => unknown) {
    const copyEntry = ([key, value]: [any, any]): [any, any] => [
      copy(key),
      source instanceof Set ? undefined : copy(value),
    ];
    return fill(target, entriesOf(source).map(copyEntry));
  }
}
