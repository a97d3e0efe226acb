export type Rows = readonly unknown[];

/** Gives a row's id, or `undefined` if it has none. It never throws. */
export type IdOf = (row: unknown) => unknown;

const NO_ROWS: Rows = [];

/** A mutation may put anything under the key. Readers then see no rows. */
export function asRows(value: unknown): Rows {
  return Array.isArray(value) ? value : NO_ROWS;
}

/** Two arrays that differ in one row, which kept its id. */
export interface Swap {
  readonly before: Rows;
  readonly after: Rows;
  readonly position: number;
}

/** The position of each id in one array. It follows the array by comparing it with the last. */
export class RowIndex {
  /** The last change, if it was one swap: readers then need not compare the two arrays. */
  lastSwap: Swap | undefined;
  private rows = NO_ROWS;
  private readonly positions = new Map<unknown, number>();

  constructor(private readonly idOf: IdOf) {}

  /** False if a draft wrote rows that repeat an id or have none. The first of each is found. */
  get isSound(): boolean {
    return this.positions.size === this.rows.length;
  }

  positionOf(id: unknown): number | undefined {
    return this.positions.get(id);
  }

  find(rows: Rows, id: unknown): unknown {
    this.follow(rows);
    const position = this.positions.get(id);
    return position === undefined ? undefined : rows[position];
  }

  follow(rows: Rows): void {
    if (rows === this.rows) return;
    const patched = this.isSound && rows.length > 0 && this.patch(rows);
    this.rows = rows;
    this.lastSwap = undefined;
    if (!patched || !this.isSound) this.rebuild();
  }

  /** Follows `after` with no comparing. It has the ids of `before`, and differs at `changed`. */
  adopt(before: Rows, after: Rows, changed: readonly number[]): void {
    if (before !== this.rows || !this.isSound) return;
    this.rows = after;
    this.lastSwap = changed.length === 1 ? { before, after, position: changed[0] } : undefined;
  }

  /** Gives up once most ids have moved: clearing the map is then cheaper than emptying it. */
  private patch(rows: Rows): boolean {
    const { idOf, positions, rows: old } = this;
    const shared = Math.min(old.length, rows.length);
    const moved: number[] = [];
    for (let i = 0; i < shared; i++) {
      if (old[i] !== rows[i] && idOf(old[i]) !== idOf(rows[i]) && moved.push(i) > shared / 2) {
        return false;
      }
    }
    for (const i of moved) positions.delete(idOf(old[i]));
    for (let i = shared; i < old.length; i++) positions.delete(idOf(old[i]));
    for (let i = shared; i < rows.length; i++) moved.push(i);
    for (const i of moved) this.enter(rows, i);
    return true;
  }

  private rebuild(): void {
    this.positions.clear();
    for (let i = this.rows.length; i--;) this.enter(this.rows, i);
  }

  private enter(rows: Rows, position: number): void {
    const id = this.idOf(rows[position]);
    if (id !== undefined) this.positions.set(id, position);
  }
}
