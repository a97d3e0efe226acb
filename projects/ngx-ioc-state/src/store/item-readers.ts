import { computed, Signal, untracked } from '@angular/core';
import { getActiveConsumer } from '@angular/core/primitives/signals';
import { finalize, Observable } from 'rxjs';
import { observe } from '../commit/listen';
import { Visitor, WatchNode } from '../state/watch-node';
import { NamedState } from './named-state';

/** How to find the items in the value under one key, such as rows by their ids. */
export interface ItemFinder {
  find(value: unknown, id: unknown): unknown;
  /** Calls `changed` for each watched item that differs, with `undefined` for one that is gone. */
  compare(
    before: unknown,
    after: unknown,
    watched: Pick<ReadonlySet<unknown>, 'has' | 'size'>,
    changed: (id: unknown, item: unknown) => void,
  ): void;
}

/** Who reads which item, so that a change wakes that item's readers and no others. */
export class ItemReaders {
  readonly #nodes = new Map<unknown, WatchNode>();
  readonly #whole: WatchNode;
  readonly #state: NamedState;
  readonly #key: PropertyKey;
  readonly #finder: ItemFinder;

  constructor(state: NamedState, key: PropertyKey, finder: ItemFinder) {
    this.#state = state;
    this.#key = key;
    this.#finder = finder;
    this.#whole = state.nodeAt([key]);
    (this.#whole.differs ??= new Set()).add(this.#differ);
    state.tracked = true;
  }

  end(): void {
    this.#whole.differs?.delete(this.#differ);
    this.#nodes.clear();
  }

  /** One item, tracked. */
  get(id: unknown): unknown {
    const state = this.#state;
    if (state.editing) state.trackUnfinished();
    if (state.editing || !getActiveConsumer()) return this.#find(state.peek(), id);
    return (this.#nodes.get(id)?.signal ?? this.#signalOf(id))();
  }

  listen(id: unknown): Observable<unknown> {
    return (this.#nodeOf(id).observable ??= observe(
      this.#state,
      (value, nodes) => (nodes.push(this.#nodeOf(id)), this.#find(value, id)),
      true,
    ).pipe(
      finalize(() => {
        if (this.#find(this.#state.shown, id) === undefined) this.#forget(id);
      }),
    ));
  }

  #signalOf(id: unknown): Signal<unknown> {
    const item: Signal<unknown> = computed(() => {
      const found = this.#find(this.#state.shown, id);
      // A missing item gets no node, or every id ever asked for would be kept.
      const node = found === undefined ? this.#whole : this.#nodeOf(id);
      if (found !== undefined) node.signal ??= item;
      node.track();
      return found;
    });
    return item;
  }

  #find(value: Record<PropertyKey, unknown>, id: unknown): unknown {
    return this.#finder.find(value[this.#key], id);
  }

  #nodeOf(id: unknown): WatchNode {
    let node = this.#nodes.get(id);
    if (!node) this.#nodes.set(id, (node = new WatchNode(this.#state)));
    return node;
  }

  #forget(id: unknown): void {
    const node = this.#nodes.get(id);
    if (!node || node.listeners?.size) return;
    this.#nodes.delete(id);
    untracked(() => node.touch());
  }

  readonly #differ = (before: unknown, after: unknown, visit: Visitor): void =>
    this.#finder.compare(before, after, this.#nodes, (id, item) => {
      const node = this.#nodes.get(id);
      if (node) visit(node, item);
      if (item === undefined) this.#forget(id);
    });
}
