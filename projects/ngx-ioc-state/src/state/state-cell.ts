import { computed, Signal } from '@angular/core';
import { Draft } from '../draft/draft';
import { Drafts } from '../draft/draft-scope';
import { Dictionary } from '../draft/values';
import { IocStateError } from '../errors';
import { freeze } from './freeze';
import { warnOfGetters } from './misuse';
import { valueAt } from './path';
import { runSelector, Selector } from './selector';
import { WatchNode } from './watch-node';

declare const ngDevMode: unknown;

const touch = (node: WatchNode): void => node.touch();

/** One state's value, its draft while a mutation runs, and the signals that read it. */
export class StateCell {
  /** @internal */
  readonly root = new WatchNode(this);
  /** @internal How many mutations of this state are running, one inside another. */
  depth = 0;
  /** @internal Whether anyone needs the tree walked as soon as the value changes. */
  tracked = false;
  /** @internal The value without its draft's writes. */
  base: Dictionary;
  /** @internal */
  readonly drafts: Drafts;
  #shown: Dictionary;
  #destroyed = false;
  #draft: Draft<Dictionary> | undefined;
  /** Tracked by whoever reads half-finished work, so that no computed keeps it. */
  #unfinished: WatchNode | undefined;

  /** @internal */
  constructor(
    readonly name: string,
    readonly defaults: Dictionary,
    drafts: Drafts,
  ) {
    this.drafts = drafts;
    this.base = this.#shown = defaults;
    drafts.stale = true;
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      warnOfGetters(defaults, name);
      freeze(defaults, name);
    }
  }

  /** What signals see: the result of each mutation that has returned. */
  get shown(): Dictionary {
    return this.#shown;
  }

  get destroyed(): boolean {
    return this.#destroyed;
  }

  /** Whether a mutation of this state is running. */
  get editing(): boolean {
    return this.depth > 0;
  }

  /** Whether a running mutation may hold parts of this state, which `assign` would cut off. */
  get isHeld(): boolean {
    return !!this.#draft?.isHeld;
  }

  /** The value with every write so far, tracked. */
  get(): Dictionary {
    // The root's signal holds the whole state.
    if (!this.depth) return (this.root.signal ?? this.signalAt([]))() as Dictionary;
    this.trackUnfinished();
    return this.peek();
  }

  /** The value with every write so far, untracked. */
  peek(): Dictionary {
    return this.#draft ? this.#draft.snapshot() : this.base;
  }

  /** Makes the running computed depend on the mutation that it is reading from. */
  trackUnfinished(): void {
    (this.#unfinished ??= new WatchNode(this)).track();
  }

  /** @internal */
  nodeAt(path: readonly PropertyKey[]): WatchNode {
    let node = this.root;
    for (const key of path) node = node.child(key);
    return node;
  }

  // Signals are computeds over a touched node: a change that is taken back then wakes nobody.
  signalAt(path: readonly PropertyKey[]): Signal<unknown> {
    this.tracked = true;
    return (this.nodeAt(path).signal ??= computed(() => {
      this.nodeAt(path).track();
      return valueAt(this.#shown, path);
    }));
  }

  /** @internal */
  signalOf(selector: Selector): Signal<unknown> {
    this.tracked = true;
    return computed(() => runSelector(selector, this.#shown, this.root, (node) => node.track()));
  }

  /** Turns drafts in an argument into plain data. */
  detach<T>(value: T): T {
    return this.drafts.detach(value);
  }

  /** Inside a mutation: the state, writable in place. */
  openDraft(): Dictionary {
    if (!this.depth) {
      throw new IocStateError('DRAFT_OUTSIDE_MUTATION', `the draft of "${this.name}"`);
    }
    return (this.#draft ??= new Draft(this.base, this.drafts, this.name)).proxy;
  }

  /** Inside a mutation: overwrites some keys. */
  assign(values: object): void {
    if (this.#draft) Object.assign(this.#draft.proxy, values);
    else this.base = { ...this.base, ...values };
  }

  /** Inside a mutation: overwrites the whole state. */
  replace(value: Dictionary): void {
    if (this.#draft) {
      const { proxy } = this.#draft;
      for (const key of Reflect.ownKeys(proxy)) if (!(key in value)) delete proxy[key];
      this.assign(value);
    } else {
      this.base = value;
    }
  }

  /** @internal Ends one mutation. `wasHeld` is what `isHeld` said when it began. */
  endEdit(wasHeld: boolean): void {
    const draft = this.#draft;
    if (--this.depth) {
      this.#show(draft && !wasHeld ? (this.base = draft.settle()) : this.peek());
    } else {
      this.#draft = undefined;
      this.set(draft ? draft.close() : this.base);
    }
  }

  /** @internal Ends one mutation that threw. The commit then puts the earlier value back. */
  abandonEdit(): void {
    if (--this.depth) return;
    this.#draft?.close();
    this.#draft = undefined;
  }

  /** @internal Outside a mutation: makes `value` the state, and shows it to signals. */
  set(value: Dictionary): void {
    if (typeof ngDevMode === 'undefined' || ngDevMode) freeze(value, this.name);
    this.#show((this.base = value));
  }

  /** @internal */
  destroy(): void {
    this.#destroyed = true;
  }

  #show(value: Dictionary): void {
    const old = this.#shown;
    this.#shown = value;
    this.drafts.stale = true;
    if (this.tracked && old !== value) this.root.walk(old, value, touch);
    this.#unfinished?.touch();
  }
}
