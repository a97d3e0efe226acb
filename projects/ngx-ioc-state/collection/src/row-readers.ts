import { computed, Signal, untracked } from '@angular/core';
import { ɵisTracking, ɵNamedState, ɵobserve, ɵVisitor, ɵWatchNode } from 'ngx-ioc-state';
import { finalize, Observable } from 'rxjs';
import { asRows, IdOf, RowIndex, Rows } from './row-index';

/** Who reads which row, so that a change wakes that row's readers and no others. */
export class RowReaders {
  private readonly nodes = new Map<unknown, ɵWatchNode>();
  private readonly listNode: ɵWatchNode;

  constructor(
    private readonly state: ɵNamedState,
    private readonly key: PropertyKey,
    private readonly idOf: IdOf,
    private readonly index: RowIndex,
  ) {
    state.tracked = true;
    this.listNode = state.nodeAt([key]);
    (this.listNode.differs ??= new Set()).add(this.differ);
  }

  end(): void {
    this.listNode.differs?.delete(this.differ);
    this.nodes.clear();
    this.index.follow([]);
  }

  get(id: unknown): unknown {
    const { state } = this;
    if (state.editing) state.trackUnfinished();
    if (state.editing || !ɵisTracking()) return this.find(state.peek()[this.key], id);
    return (this.nodes.get(id)?.signal ?? this.signalOf(id))();
  }

  listen(id: unknown): Observable<unknown> {
    return (this.nodeOf(id).observable ??= ɵobserve(
      this.state,
      (value, nodes) => (nodes.push(this.nodeOf(id)), this.find(value[this.key], id)),
      true,
    ).pipe(
      finalize(() => {
        if (this.find(this.state.shown[this.key], id) === undefined) this.forget(id);
      }),
    ));
  }

  private signalOf(id: unknown): Signal<unknown> {
    const row: Signal<unknown> = computed(() => {
      const found = this.find(this.state.shown[this.key], id);
      // A missing row gets no node, or every id ever asked for would be kept.
      const node = found === undefined ? this.listNode : this.nodeOf(id);
      if (found !== undefined) node.signal ??= row;
      node.track();
      return found;
    });
    return row;
  }

  private find(rows: unknown, id: unknown): unknown {
    return this.index.find(asRows(rows), id);
  }

  private nodeOf(id: unknown): ɵWatchNode {
    let node = this.nodes.get(id);
    if (!node) this.nodes.set(id, (node = new ɵWatchNode(this.state)));
    return node;
  }

  private forget(id: unknown): void {
    const node = this.nodes.get(id);
    if (!node || node.listeners?.size) return;
    this.nodes.delete(id);
    untracked(() => node.touch());
  }

  private readonly differ = (before: unknown, after: unknown, visit: ɵVisitor): void => {
    if (this.nodes.size) this.visitRows(before, after, visit);
    // Followed now rather than at the next look-up, so that it keeps no removed row alive.
    this.index.follow(asRows(this.state.shown[this.key]));
  };

  private visitRows(before: unknown, after: unknown, visit: ɵVisitor): void {
    const swap = this.index.lastSwap;
    if (swap && swap.before === before && swap.after === after) {
      const row = swap.after[swap.position];
      const node = this.nodes.get(this.idOf(row));
      return node && visit(node, row);
    }

    const [left, arrived] = this.watchedDifferences(asRows(before), asRows(after));
    for (const [id, row] of arrived) {
      const node = this.nodes.get(id);
      if (node && left.get(id) !== row) visit(node, row);
    }
    for (const id of left.keys()) {
      const node = this.nodes.get(id);
      if (!node || arrived.has(id)) continue;
      // If a draft had repeated this id, it lives on in the other row.
      const survivor = this.find(after, id);
      visit(node, survivor);
      if (survivor === undefined) this.forget(id);
    }
  }

  /** The watched rows at the positions where two arrays differ, by id: the old, then the new. */
  private watchedDifferences(before: Rows, after: Rows): Map<unknown, unknown>[] {
    let start = 0;
    let fromEnd = 0;
    const shared = Math.min(before.length, after.length);
    while (start < shared && before[start] === after[start]) start++;
    while (
      fromEnd < shared - start &&
      before[before.length - 1 - fromEnd] === after[after.length - 1 - fromEnd]
    ) {
      fromEnd++;
    }

    return [before, after].map((rows) => {
      const watched = new Map<unknown, unknown>();
      const other = rows === before ? after : before;
      for (let i = start; i < rows.length - fromEnd; i++) {
        if (rows[i] === other[i] && i < other.length - fromEnd) continue;
        const id = this.idOf(rows[i]);
        if (this.nodes.has(id) && !watched.has(id)) watched.set(id, rows[i]);
      }
      return watched;
    });
  }
}
