import { computed, Signal } from '@angular/core';
import { IocStateError } from '../errors';
import { Draft, undraft } from './draft';
import { freeze } from './freeze';
import { valueAt } from './path';
import { runSelector, Selector } from './selector';
import { Dictionary } from './values';
import { WatchNode } from './watch-node';

declare const ngDevMode: unknown;

const touch = (node: WatchNode): void => node.touch();

/** One state's value, its draft while a mutation runs, and the signals that read it. */
export class StateCell {
  readonly root = new WatchNode(this);
  /** How many mutations of this state are running, one inside another. */
  editing = 0;
  /** What signals see: the result of each mutation that has returned. */
  shown: Dictionary;
  /** Whether anyone needs the tree walked as soon as the value changes. */
  tracked = false;
  /** The last value that no mutation was still working on. It holds no drafts. */
  #finished: Dictionary;
  #value: Dictionary;
  #draft: Draft | undefined;
  /** Tracked by whoever reads half-finished work, so that no computed keeps it. */
  #unfinished: WatchNode | undefined;

  constructor(
    readonly name: string,
    readonly defaults: Dictionary,
  ) {
    this.#value = this.#finished = this.shown = defaults;
    if (typeof ngDevMode === 'undefined' || ngDevMode) freeze(defaults, name);
  }

  /** Whether a running mutation may hold drafts of containers in this state. */
  get hasDeepDraft(): boolean {
    return !!this.#draft?.deep;
  }

  /** The value with every write so far, tracked. */
  get(): Dictionary {
    // The root's signal holds the whole state.
    if (!this.editing) return (this.root.signal ?? this.signalAt([]))() as Dictionary;
    this.trackUnfinished();
    return this.peek();
  }

  /** The value with every write so far, untracked. */
  peek(): Dictionary {
    return this.#draft ? this.#draft.snapshot() : this.#value;
  }

  trackUnfinished(): void {
    (this.#unfinished ??= new WatchNode(this)).track();
  }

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
      return valueAt(this.shown, path);
    }));
  }

  signalOf(selector: Selector): Signal<unknown> {
    this.tracked = true;
    return computed(() => runSelector(selector, this.shown, this.root, (node) => node.track()));
  }

  openDraft(): Dictionary {
    if (!this.editing) {
      throw new IocStateError('DRAFT_OUTSIDE_MUTATION', `the draft of "${this.name}"`);
    }
    return (this.#draft ??= new Draft(this.#value, this.name)).proxy;
  }

  /** Inside a mutation: overwrites some keys. */
  assign(values: object): void {
    if (this.#draft) Object.assign(this.#draft.proxy, values);
    else this.#value = { ...this.#value, ...values };
  }

  /** Inside a mutation: overwrites the whole state. */
  replace(value: Dictionary): void {
    if (this.#draft) {
      const { proxy } = this.#draft;
      for (const key in proxy) if (!(key in value)) delete proxy[key];
      this.assign(value);
    } else {
      this.#value = value;
    }
  }

  /**
   * Ends one mutation. `outerHoldsDrafts` says that the mutation around it is still using deep
   * drafts; `amongOthers`, that drafts of other states may have been assigned into this one.
   */
  endEdit(outerHoldsDrafts: boolean, amongOthers: boolean): void {
    const draft = this.#draft;
    if (--this.editing) {
      this.#show(draft && !outerHoldsDrafts ? draft.settle() : this.peek());
    } else {
      this.#draft = undefined;
      const value = draft ? draft.close() : this.#value;
      this.set(amongOthers ? undraft(value, this.#finished) : value);
    }
  }

  /** Ends one mutation that threw. The commit then puts the earlier value back. */
  abandonEdit(): void {
    if (--this.editing) return;
    this.#draft?.close();
    this.#draft = undefined;
  }

  /** Outside a mutation: makes `value` the state, and shows it to signals. */
  set(value: Dictionary): void {
    if (typeof ngDevMode === 'undefined' || ngDevMode) freeze(value, this.name);
    this.#show((this.#value = this.#finished = value));
  }

  #show(value: Dictionary): void {
    const old = this.shown;
    this.shown = value;
    if (this.tracked && old !== value) this.root.walk(old, value, touch);
    this.#unfinished?.touch();
  }
}
