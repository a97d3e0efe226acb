import {
  childOf,
  define,
  Dictionary,
  forEachEntry,
  isObject,
  isPlainObject,
  shallowCopy,
} from './values';

declare const ngDevMode: unknown;

export type Method = (this: object, ...args: never[]) => unknown;

/** What a node needs from the mutation that it belongs to. See `DraftScope`. */
export interface Scope {
  readonly ended: boolean;
  /** Whether each draft is still under the one key where it was found, and nothing was inserted. */
  isTree: boolean;
  /** Whether `identify` knows of any copies. */
  readonly hasCopies: boolean;
  /** The node of an object that came from outside the state: one for each, wherever it is put. */
  adopt(value: object): DraftNode;
  /** A draft in place of a container, and any other value as it is. It has no `parent` when it is put in. */
  draftOf(value: unknown, parent?: DraftNode, key?: PropertyKey): unknown;
  /** Whether an inserted object may be written in place. */
  mayBorrow(value: object): boolean;
  borrow(value: object): void;
  /** Whether an object is not as it was handed in, because some open draft writes it in place. */
  isBorrowed(value: object): boolean;
  assertLive(): void;
  /** The same for an object, its drafts, and the copies that this mutation has made of it. */
  identify(value: unknown): unknown;
  /** A value with each draft in it replaced by plain data. */
  plain<T>(value: T): T;
  methodOf(node: DraftNode, name: PropertyKey): Method | undefined;
}

/** Beyond this many drafts in a container, a search at the end is cheaper than following each. */
export const MAX_SLOTS = 16;

const NODE = /* @__PURE__ */ Symbol();

export function nodeOf(value: unknown): DraftNode | undefined {
  // Someone else's proxy may answer to any key.
  const node = isObject(value) ? (value as { [NODE]?: DraftNode })[NODE] : undefined;
  return node && node.proxy === value ? node : undefined;
}

export function baseOf(value: unknown): unknown {
  return nodeOf(value)?.base ?? value;
}

/**
 * One container that a mutation has reached. It is also its proxy's handler, so that a draft is
 * two small objects and no closure.
 *
 * A container of the state is copied at its first change, and its copy keeps the drafts of its
 * children. An inserted one keeps none: its children are looked up by identity.
 */
export class DraftNode implements ProxyHandler<object> {
  readonly proxy: object;
  copy: object | undefined;
  written = false;
  /** The keys of `copy` that may hold a draft, so that one row costs no search of the others. */
  slots: PropertyKey[] | 'any' | undefined;
  /** The drafts of a Set's members and a Map's keys, which `copy` holds as plain objects. */
  members: Map<unknown, unknown> | undefined;
  /** Where it was last found and, while `Scope.isTree`, the node that was found before it. */
  parent: DraftNode | undefined;
  key: PropertyKey | undefined;
  previous: DraftNode | undefined;
  /** For `resolve`: its last visit, and what came of it. */
  visit: unknown;
  changed = false;
  result: object | undefined;
  /** Consoles show a proxy's target, so in development that follows the data. */
  declare private readonly mirror: object;

  constructor(
    public scope: Scope,
    public base: object,
    readonly inserted: boolean,
    /** Directly under a state's keys, every instance is held by reference. */
    readonly isState?: boolean,
  ) {
    this.proxy = new Proxy(
      typeof ngDevMode === 'undefined' || ngDevMode
        ? (this.mirror = printable(mirrorOf(base)))
        : Array.isArray(base)
          ? ARRAY
          : OBJECT,
      this,
    );
  }

  get content(): Dictionary {
    // An array is read by its keys like any object.
    return (this.copy ?? this.base) as Dictionary;
  }

  /** The container that changes go to, whether or not any will come. */
  open(): object {
    if (this.inserted && !this.copy && this.scope.mayBorrow(this.base)) return this.base;
    return (this.copy ??= shallowCopy(this.base));
  }

  /** `open`, for a change. */
  write(): object {
    this.scope.assertLive();
    const target = this.open();
    const { base, parent, key, written } = this;
    this.written = true;
    if (target === base) {
      this.scope.borrow(target);
    } else if (!written && parent?.inserted && parent.content[key!] === base) {
      // The mutation's own variable for the parent must see this copy too.
      parent.#place(parent.write(), key!, this.proxy);
    }
    return target;
  }

  /** Changes the container through one of its own methods. */
  call(name: string, ...args: unknown[]): unknown {
    const invoke = (target: object): unknown =>
      Reflect.apply(childOf(target, name) as Method, target, args);
    const result = invoke(this.write());
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && this.mirror) invoke(this.mirror);
    return result;
  }

  /** The form in which this container holds a value that is put in it. */
  store(value: unknown): unknown {
    if (!this.inserted) return this.scope.draftOf(value);
    // The mutation's own variable for this container must find its own objects there.
    const node = nodeOf(value);
    return node?.inserted && node.scope === this.scope && node.open() === node.base
      ? node.base
      : value;
  }

  /** What the mutation's code gets for a value that this container holds. */
  handOut(value: unknown, key?: PropertyKey): unknown {
    return this.scope.draftOf(value, this, key);
  }

  child(key: PropertyKey, value = this.content[key]): unknown {
    if (!isObject(value)) return value;
    const draft = this.handOut(value, key);
    if (draft !== value && !this.inserted) this.#place(this.open(), key, draft);
    return draft;
  }

  get(_: object, key: PropertyKey): unknown {
    if (key === NODE) return this;
    const value = this.content[key];
    if (typeof value === 'function') return this.scope.methodOf(this, key) ?? value;
    const isData = isObject(value) && (key !== '__proto__' || Object.hasOwn(this.content, key));
    return isData ? this.child(key, value) : value;
  }

  set(_: object, key: PropertyKey, value: unknown): boolean {
    if (!this.#admits(key)) return false;
    const { content } = this;
    const old = content[key];
    const stored = isObject(value) ? this.store(value) : value;
    const exists = old !== undefined || key in content;
    if (exists && Object.is(old, stored)) return true;
    // Another name for the object that is there changes nothing, unless that draft has changed.
    const isAlias = exists && !this.inserted && isObject(old) && baseOf(old) === baseOf(stored);
    this.#place(isAlias ? this.open() : this.write(), key, stored);
    return true;
  }

  deleteProperty(mirror: object, key: PropertyKey): boolean {
    if (!this.#admits(key)) return false;
    if (typeof ngDevMode === 'undefined' || ngDevMode) Reflect.deleteProperty(mirror, key);
    return !Object.hasOwn(this.content, key) || Reflect.deleteProperty(this.write(), key);
  }

  has(_: object, key: PropertyKey): boolean {
    return key in this.content;
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.content);
  }

  getOwnPropertyDescriptor(_: object, key: PropertyKey): PropertyDescriptor | undefined {
    const own = Reflect.getOwnPropertyDescriptor(this.content, key);
    const configurable = key !== 'length' || !Array.isArray(this.base);
    return (
      own && { value: this.child(key), enumerable: own.enumerable, writable: true, configurable }
    );
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.base);
  }

  // A state has plain properties only, so these three are refused with the engine's TypeError.
  defineProperty(): boolean {
    return false;
  }

  setPrototypeOf(): boolean {
    return false;
  }

  preventExtensions(): boolean {
    return false;
  }

  /** From now on it stands for `result`. */
  end(result: object): void {
    this.base = result;
    this.written = false;
    this.copy = this.slots = this.members = this.visit = this.parent = this.previous = undefined;
  }

  /** A named property on an array of the state would be lost by the next copy, so it is refused. */
  #admits(key: PropertyKey): boolean {
    this.scope.assertLive();
    const isItemOnly = Array.isArray(this.base) && !this.inserted && typeof key === 'string';
    return !isItemOnly || key === 'length' || +key >= 0;
  }

  #place(target: object, key: PropertyKey, value: unknown): void {
    define(target, key, value);
    const { slots } = this;
    if (isObject(value) && slots !== 'any') {
      if (!slots) this.slots = [key];
      else if (slots.push(key) > MAX_SLOTS) this.slots = 'any';
    }
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && this.mirror) {
      define(this.mirror, key, value);
    }
  }
}

/** Unlike `shallowCopy` it runs no getter, since production would not. */
function mirrorOf(base: object): object {
  if (!isPlainObject(base)) return shallowCopy(base);
  const mirror = {};
  // Only a Map or a Set has keys that are not property keys.
  forEachEntry(base, (value, key) => define(mirror, key as PropertyKey, value));
  return mirror;
}

/** Node's console does not go through a proxy, but asks its target for this method. */
function printable(target: object): object {
  return Object.defineProperty(target, Symbol.for('nodejs.util.inspect.custom'), {
    configurable: true,
    value(this: object) {
      const node = nodeOf(this);
      return node ? node.scope.plain(this) : this;
    },
  });
}

const ARRAY = /* @__PURE__ */ printable([]);
const OBJECT = /* @__PURE__ */ printable({});
