import { IocStateError } from '../errors';
import { ARRAY_METHODS } from './array-methods';
import { baseOf, DraftNode, Method, nodeOf, Scope } from './draft-node';
import { keyedMethod } from './keyed-methods';
import { endTree, resolve } from './resolve';
import { childOf, define, isContainer, isKeyed, markDeeply, shallowCopy } from './values';

declare const ngDevMode: unknown;

/**
 * While only top-level drafts are out, an inserted value can hold no draft but such a one. It is
 * searched this far, so that assigning a long list costs nothing for its rows.
 */
const SHALLOW_SEARCH = 100;

/** What one application's drafts know of each other. */
export class Drafts {
  /** How many drafts are open, and how many of those have handed out a child. */
  open = 0;
  deep = 0;
  /** The inserted objects that are being written in place. */
  readonly borrowed = new Set<object>();
  /** What each copy that was made in mid-mutation is a copy of. */
  originals: WeakMap<object, unknown> | undefined;
  /** Whether a state has changed since `isInState` last looked. */
  stale = true;
  readonly #inState = new WeakSet<object>();
  readonly #values: () => Iterable<object>;

  /** `values` gives the value of each state. */
  constructor(values: () => Iterable<object>) {
    this.#values = values;
  }

  /** Production freezes nothing, so it has to look. Each object is walked once, ever. */
  isInState(value: object): boolean {
    if (this.stale) for (const state of this.#values()) markDeeply(state, this.#inState);
    this.stale = false;
    return this.#inState.has(value);
  }

  /** A value with each draft in it replaced by plain data. Parts that hold none stay themselves. */
  detach<T>(value: T): T {
    return this.open && (isContainer(value) || nodeOf(value))
      ? new DraftScope(this, '').plain(value)
      : value;
  }
}

/**
 * The drafts of one value, from the first until its mutation ends.
 *
 * An inserted object may be the mutation's own, an argument or a constant, and nothing tells
 * which. So it is borrowed: written in place, which keeps the mutation's variables true, and put
 * back as it was once the result has been copied out. One that is frozen or in a state is copied.
 */
export class DraftScope implements Scope {
  ended = false;
  isTree = true;
  #last: DraftNode | undefined;
  #deep = false;
  #inserted: Map<object, DraftNode> | undefined;
  /** What each borrowed object held at first. */
  #saved: Map<object, object> | undefined;
  readonly #drafts: Drafts;
  readonly #stateName: string;

  constructor(drafts: Drafts, stateName: string) {
    this.#drafts = drafts;
    this.#stateName = stateName;
  }

  /** Whether the mutation's variables may hold a part of the value, other than its root. */
  get isHeld(): boolean {
    return this.#deep || !!this.#inserted;
  }

  get hasCopies(): boolean {
    return !!this.#drafts.originals;
  }

  adopt(value: object): DraftNode {
    let node = this.#inserted?.get(value);
    if (!node) (this.#inserted ??= new Map()).set(value, (node = new DraftNode(this, value, true)));
    return node;
  }

  draftOf(value: unknown, parent?: DraftNode, key?: PropertyKey): unknown {
    if (parent && !this.#deep && !this.ended) {
      this.#deep = true;
      this.#drafts.deep++;
    }
    // With no key, the value is being inserted, or spliced out, or is in a Map or a Set.
    if (key === undefined) this.isTree = false;
    let node = nodeOf(value);
    if (node) {
      // A draft that has outlived its mutation stands for its final value.
      const isDead = node.scope.ended && !this.ended;
      return isDead ? this.draftOf(node.scope.plain(value), parent, key) : value;
    }
    const isInState = parent && !parent.inserted;
    // Deeper in a state, an instance of a subclass is drafted like its base class.
    const draftsSubclasses = isInState && !parent.isState;
    if (!isContainer(value) && !(draftsSubclasses && (Array.isArray(value) || isKeyed(value)))) {
      return value;
    }
    node = isInState ? new DraftNode(this, value, false) : this.adopt(value);
    if (key !== undefined) {
      node.parent = parent;
      node.key = key;
    }
    if (this.isTree) {
      node.previous = this.#last;
      this.#last = node;
    }
    return node.proxy;
  }

  mayBorrow(value: object): boolean {
    return (
      this.#saved?.has(value) ||
      (isWritable(value) && !this.isBorrowed(value) && !this.#drafts.isInState(value))
    );
  }

  borrow(value: object): void {
    if (this.#saved?.has(value)) return;
    const isList = Array.isArray(value) || isKeyed(value);
    const content = isList ? shallowCopy(value) : Object.getOwnPropertyDescriptors(value);
    (this.#saved ??= new Map()).set(value, content);
    this.#drafts.borrowed.add(value);
  }

  isBorrowed(value: object): boolean {
    return this.#drafts.borrowed.has(value);
  }

  assertLive(): void {
    if (this.ended) {
      throw new IocStateError('DRAFT_OUTSIDE_MUTATION', `a kept draft of "${this.#stateName}"`);
    }
  }

  identify(value: unknown): unknown {
    const base = baseOf(value);
    // WeakMap.get accepts any value.
    return this.#drafts.originals?.get(base as object) ?? base;
  }

  methodOf(node: DraftNode, name: PropertyKey): Method | undefined {
    if (Array.isArray(node.base)) return ARRAY_METHODS[name];
    return isKeyed(node.base) ? keyedMethod(node, name) : undefined;
  }

  plain<T>(value: T): T {
    // Callers pass a draft or a container, and each result has the type of what it stands for.
    const nodes = [nodeOf(value) ?? this.adopt(value as object)];
    this.#resolve(nodes, !this.ended);
    return nodes[0].result as T;
  }

  /** Ends the drafts, and gives the root's final value. `goesOn` says that its mutation does. */
  end(root: DraftNode, goesOn: boolean): object {
    // Only `resolve` notes what its copies stand for, which a mutation that goes on must know.
    if (this.isTree && !(goesOn && this.#last)) {
      endTree(this.#last);
      root.end(root.written ? root.copy! : root.base);
    } else {
      const nodes = [root];
      // Also those that were taken out again, for a draft that is kept and read later.
      this.#saved?.forEach((_, value) => nodes.push(this.adopt(value)));
      this.#resolve(nodes, goesOn, this);
      for (const node of nodes) if (node.scope === this) node.end(node.result!);
    }
    this.#saved?.forEach((content, value) => {
      putBack(value, content);
      this.#drafts.borrowed.delete(value);
    });
    if (this.#deep) this.#drafts.deep--;
    this.#inserted = this.#saved = this.#last = undefined;
    this.isTree = false;
    this.ended = true;
    return root.base;
  }

  #resolve(nodes: DraftNode[], remembers: boolean, ending?: Scope): void {
    const drafts = this.#drafts;
    resolve(nodes, drafts.deep ? Infinity : SHALLOW_SEARCH, ending);
    if (!remembers) return;
    for (const { changed, result, base } of nodes) {
      if (changed) (drafts.originals ??= new WeakMap()).set(result!, this.identify(base));
    }
  }
}

function isWritable(value: object): boolean {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !Array.isArray(value)) {
    // A row of a state stays extensible, and has only its properties locked.
    const [key] = Object.keys(value);
    if (key !== undefined && !Object.getOwnPropertyDescriptor(value, key)!.configurable)
      return false;
  }
  return Object.isExtensible(value);
}

function putBack(value: object, content: object): void {
  if (isKeyed(value)) {
    value.clear();
    // The content is a copy of the same kind.
    (content as Map<unknown, unknown>).forEach((child, key) =>
      value instanceof Map ? value.set(key, child) : value.add(key),
    );
    return;
  }
  for (const key of Reflect.ownKeys(value)) Reflect.deleteProperty(value, key);
  if (Array.isArray(value)) {
    for (const key of Reflect.ownKeys(content)) define(value, key, childOf(content, key));
  } else {
    Object.defineProperties(value, content as PropertyDescriptorMap);
  }
}
