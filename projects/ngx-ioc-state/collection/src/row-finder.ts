import { ɵState } from 'ngx-ioc-state';
import { asRows, IdOf, RowIndex, Rows } from './row-index';

type Watched = Pick<ReadonlySet<unknown>, 'has' | 'size'>;
type Changed = (id: unknown, row: unknown) => void;

/** Finds rows, and the rows that a change has touched, for those who read them by id. */
export class RowFinder {
  constructor(
    private readonly state: ɵState,
    private readonly key: PropertyKey,
    private readonly idOf: IdOf,
    private readonly index: RowIndex,
  ) {}

  find(rows: unknown, id: unknown): unknown {
    return this.index.find(asRows(rows), id);
  }

  compare(before: unknown, after: unknown, watched: Watched, changed: Changed): void {
    if (watched.size) this.visitRows(before, after, watched, changed);
    // Followed now rather than at the next look-up, so that it keeps no removed row alive.
    this.index.follow(asRows(this.state.shown[this.key]));
  }

  private visitRows(before: unknown, after: unknown, watched: Watched, changed: Changed): void {
    const swap = this.index.lastSwap;
    if (swap && swap.before === before && swap.after === after) {
      const row = swap.after[swap.position];
      return changed(this.idOf(row), row);
    }

    const [left, arrived] = this.watchedDifferences(asRows(before), asRows(after), watched);
    for (const [id, row] of arrived) if (left.get(id) !== row) changed(id, row);
    // If a draft had repeated this id, it lives on in the other row.
    for (const id of left.keys()) if (!arrived.has(id)) changed(id, this.find(after, id));
  }

  /** The watched rows at the positions where two arrays differ, by id: the old, then the new. */
  private watchedDifferences(before: Rows, after: Rows, ids: Watched): Map<unknown, unknown>[] {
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
        if (ids.has(id) && !watched.has(id)) watched.set(id, rows[i]);
      }
      return watched;
    });
  }
}
