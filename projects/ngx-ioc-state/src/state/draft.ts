// The only file that knows the draft library.
import { enableMapSet, Immer, isDraft, original } from 'immer';
import { IocStateError } from '../errors';
import { childOf, define, Dictionary, isContainer, isObject, sameEntries, sizeOf } from './values';

const immer = /* @__PURE__ */ createImmer();

function createImmer(): Immer {
  enableMapSet();
  return new Immer({ autoFreeze: false });
}

/**
 * A state that is writable in place.
 *
 * Top-level reads and writes go to a shallow copy, so setting a flag or replacing a list never
 * pays for deep drafts. Immer takes over when the mutation first reaches into a container.
 */
export class Draft {
  // The proxy's target is this object, so the traps need no closures.
  readonly proxy = new Proxy(this, TRAPS) as unknown as Dictionary;
  /** Immer's draft of `copy`. */
  deep: Dictionary | undefined;
  #copy: Dictionary | undefined;
  #closed = false;

  constructor(
    private base: Dictionary,
    private readonly stateName: string,
  ) {}

  /** Every write so far, as plain data. Drafts that the mutation holds stay usable. */
  snapshot(): Dictionary {
    if (!this.deep) return this.settle();
    const value = undraft(this.deep);
    return sameEntries(this.base, value) ? this.base : { ...value };
  }

  /** Every write so far, as plain data. Deep drafts are revoked; `proxy` stays usable. */
  settle(): Dictionary {
    const { deep } = this;
    const copy = this.#copy;
    this.deep = this.#copy = undefined;
    return (this.base = deep ? immer.finishDraft(deep) : (copy ?? this.base));
  }

  close(): Dictionary {
    this.#closed = true;
    return this.settle();
  }

  read(key: PropertyKey): unknown {
    if (!this.deep) {
      const value = this.#shallow()[key];
      // Immer recognises its drafts by a symbol. Forwarding it makes `proxy` count as one.
      if (!isContainer(value) && typeof key !== 'symbol') return value;
    }
    const deep = this.openDeep();
    const copy = this.#copy!;
    const value = deep[key];
    if (!isObject(value) || typeof key === 'symbol') return value;
    if (isDraft(value)) {
      // Immer also drafts subclasses of Map, Set and Array, which are held by reference.
      const held = copy[key];
      return !isContainer(held) && original(value) === held ? held : value;
    }
    if (holdsDraft(value)) return value;
    // Immer drafts only what its base holds. Adding an assigned value to that base keeps later
    // writes away from the payload or the earlier state that the value may belong to.
    copy[key] = value;
    return isContainer(value) ? deep[key] : value;
  }

  write(key: PropertyKey, value: unknown): void {
    const plain = value === this.proxy ? this.snapshot() : value;
    const target =
      this.deep || key === '__proto__' ? this.openDeep() : (this.#copy ??= { ...this.#shallow() });
    target[key] = plain;
  }

  openDeep(): Dictionary {
    return (this.deep ??= immer.createDraft((this.#copy ??= { ...this.#shallow() })));
  }

  #shallow(): Dictionary {
    if (this.#closed) {
      throw new IocStateError('DRAFT_OUTSIDE_MUTATION', `a kept draft of "${this.stateName}"`);
    }
    return this.#copy ?? this.base;
  }
}

const TRAPS: ProxyHandler<Draft> = {
  get: (draft, key) => draft.read(key),
  set: (draft, key, value) => (draft.write(key, value), true),
  has: (draft, key) => key in draft.openDeep(),
  ownKeys: (draft) => Reflect.ownKeys(draft.openDeep()),
  deleteProperty: (draft, key) => delete draft.openDeep()[key],
  getPrototypeOf: (draft) => Reflect.getPrototypeOf(draft.openDeep()),
  defineProperty: (draft, key, value) => Reflect.defineProperty(draft.openDeep(), key, value),
  getOwnPropertyDescriptor: (draft, key) => Reflect.getOwnPropertyDescriptor(draft.openDeep(), key),
};

export { isDraft };

/** A copy of a container with the edits that `recipe` makes. */
export function editCopy<T extends object>(value: T, recipe: (draft: T) => unknown): T {
  // Immer's draft type only lifts `readonly`, and finishing it gives a T back.
  const draft = immer.createDraft(value);
  recipe(draft as T);
  return immer.finishDraft(draft) as T;
}

/** Searches a value for drafts, passing over the parts that it shares with `clean`. */
function holdsDraft(value: unknown, clean?: unknown): boolean {
  const cleanTwins = new Map([[value, clean]]);
  for (const [item, twin] of cleanTwins) {
    if (isDraft(item)) return true;
    if (!isContainer(item)) continue;
    const visit = (child: unknown, key: unknown): void => {
      if (!isObject(child)) return;
      const childTwin = entryOf(twin, key);
      if (child !== childTwin && !cleanTwins.has(child)) cleanTwins.set(child, childTwin);
    };
    if (item instanceof Map || item instanceof Set || Array.isArray(item)) item.forEach(visit);
    else for (const key in item) visit(childOf(item, key), key);
  }
  return false;
}

/**
 * A value with each draft in it replaced by plain data. Parts that hold no draft keep their
 * identity, and parts shared with `clean` are not searched.
 *
 * Immer's `current` would copy every newly assigned object, and overflows on a cycle in one.
 */
export function undraft<T>(value: T, clean?: unknown, copies?: Map<unknown, unknown>): T {
  if (!isObject(value) || !holdsDraft(value, clean)) return value;
  copies ??= new Map();
  // Each copy has the type of the value that it stands for.
  if (copies.has(value)) return copies.get(value) as T;

  const base = isDraft(value) ? original<object>(value) : undefined;
  const copy = emptyLike(value);
  const entries = rawEntries(value);
  let changed = !base || entries.length !== sizeOf(base);
  copies.set(value, copy);

  for (const [key, child] of entries) {
    const known = entryOf(base ?? clean, key);
    const plain = child === known ? child : undraft(child, known, copies);
    const plainKey = copy instanceof Set ? plain : key;
    changed ||= !Object.is(plain, entryOf(base, plainKey));
    put(copy, plainKey, plain);
  }
  copies.set(value, changed ? copy : base);
  return (changed ? copy : base) as T;
}

function emptyLike(value: object): object {
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  return Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
}

/** Reads through descriptors, which unlike plain reads do not draft every child. */
function rawEntries(value: object): [unknown, unknown][] {
  if (value instanceof Map || value instanceof Set) return [...value.entries()];
  const keys = Array.isArray(value) ? [...Array(value.length).keys()] : Object.keys(value);
  return keys.map((key) => [key, Object.getOwnPropertyDescriptor(value, key)?.value]);
}

// Only a Map or a Set has keys that are not property keys.
function entryOf(container: unknown, key: unknown): unknown {
  if (container instanceof Map) return container.get(key);
  if (container instanceof Set) return container.has(key) ? key : undefined;
  return isObject(key) ? undefined : childOf(container, key as PropertyKey);
}

function put(container: object, key: unknown, value: unknown): void {
  if (container instanceof Map) container.set(key, value);
  else if (container instanceof Set) container.add(value);
  else if (Array.isArray(container)) container.push(value);
  else define(container, key as PropertyKey, value);
}
