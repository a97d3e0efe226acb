import { IocStateError, ɵDictionary, ɵeditCopy, ɵisPlainObject, ɵState } from 'ngx-ioc-state';
import { Renames } from './renames';
import { IdOf, RowIndex, Rows } from './row-index';
import { RowWatcher, Watchers } from './row-source';

export type Which = string | number | readonly unknown[] | ((row: unknown) => boolean);
export type RowChange = ɵDictionary | ((draft: unknown) => unknown);

/** A collection's writes. Each runs inside a mutation, which a throw takes back. */
export class RowWriter {
  private readonly label: string;
  private readonly updateLabel: string;
  private readonly renames = new Renames();

  constructor(
    private readonly state: ɵState,
    private readonly key: PropertyKey,
    private readonly idOf: IdOf,
    private readonly index: RowIndex,
    private readonly watchers: Watchers,
  ) {
    this.label = `"${state.name}.${String(key)}"`;
    this.updateLabel = `an update of ${this.label}`;
  }

  /** Throws unless the value is an array whose rows each have an id of their own. */
  check(value: unknown): void {
    const rows = this.requireArray(value);
    this.index.follow(rows);
    if (!this.index.isSound) this.checkIds(rows, () => false);
  }

  set(given: Rows): void {
    const rows = this.requireArray(given).slice();
    this.check(rows);
    this.watcher?.given(rows);
    this.state.assign({ [this.key]: rows });
  }

  insert(index: number, given: Rows): void {
    this.checkIndex('insert', index);
    const rows = this.current();
    const isNew = (row: unknown): boolean => this.index.positionOf(this.idOf(row)) === undefined;
    const added = this.isOnAnswer ? given.filter(isNew) : given;
    this.checkIds(added, (id) => this.index.positionOf(id) !== undefined);
    this.watcher?.given(given);
    if (!added.length) return;
    this.edit(rows, (list) => {
      // One by one: a long list would overflow the stack as arguments.
      for (const row of added.concat(list.splice(Math.max(0, index)))) list.push(row);
    });
  }

  upsert(given: Rows): void {
    // Having an id makes it an object.
    this.put(given, (list, position, row) => this.change(list, position, row as ɵDictionary));
  }

  replace(given: Rows): void {
    this.put(given, (list, position, row) => {
      const changed = list[position] !== row;
      list[position] = row;
      return changed;
    });
  }

  /** Appends the new rows. `meet` deals with each other one, and says whether that changed it. */
  private put(
    given: Rows,
    meet: (list: unknown[], position: number, row: unknown) => boolean,
  ): void {
    const appended = new Map<unknown, number>();
    this.watcher?.given(given);
    this.edit(this.current(), (list) => {
      let changed = false;
      for (const row of given) {
        const id = this.requireId(row);
        const position = this.index.positionOf(id) ?? appended.get(id);
        if (position === undefined) appended.set(id, list.push(row) - 1);
        changed = position === undefined || meet(list, position, row) || changed;
      }
      return changed;
    });
  }

  update(which: Which, change: RowChange): void {
    const rows = this.current();
    const positions = this.select(rows, which);
    if (!positions.length) return;

    this.edit(rows, (list) => {
      const renamed: unknown[] = [];
      const newIds = new Map<unknown, unknown>();
      let changed = false;
      for (const position of positions) {
        if (!this.change(list, position, change)) continue;
        changed = true;
        const oldId = this.idOf(rows[position]);
        if (this.idOf(list[position]) === oldId) continue;
        renamed.push(list[position]);
        newIds.set(oldId, this.idOf(list[position]));
      }
      if (renamed.length) {
        this.renames.note(newIds);
        const joins = this.watcher?.renamed(newIds);
        // The server has the row under its new id already. The journal drops the repeat.
        if (this.isOnAnswer) return true;
        // A callback may have pointed the index at other rows.
        this.index.follow(rows);
        const rivalOf = (id: unknown): number | undefined =>
          newIds.has(id) ? undefined : this.index.positionOf(id);
        this.checkIds(renamed, (id) => !joins && rivalOf(id) !== undefined);
        const rivals = renamed.flatMap((row) => rivalOf(this.idOf(row)) ?? []);
        for (const position of rivals.sort((a, b) => b - a)) list.splice(position, 1);
      } else if (changed && !this.state.isHeld) {
        this.index.adopt(rows, list, positions);
      }
      return changed;
    });
  }

  remove(which: Which): void {
    const rows = this.current();
    const positions = this.select(rows, which);
    if (!positions.length) return;

    this.edit(rows, (list) => {
      let kept = positions[0];
      for (let from = kept, next = 0; from < rows.length; from++) {
        if (from === positions[next]) next++;
        else list[kept++] = list[from];
      }
      list.length = kept;
    });
  }

  move(id: unknown, index: number): void {
    this.checkIndex('move', index);
    const rows = this.current();
    const from = this.locate(id);
    const to = Math.max(0, Math.min(index, rows.length - 1));
    if (from === undefined || from === to) return;
    this.edit(rows, (list) => void list.splice(to, 0, ...list.splice(from, 1)));
  }

  private get watcher(): RowWatcher | undefined {
    return this.watchers.get(this.key);
  }

  /** Whether this write is being laid over the server's data, which may have it already. */
  private get isOnAnswer(): boolean {
    return this.state.committer.commit?.rehearsal === 'held';
  }

  /** The rows as plain data, with the index on them. */
  private current(): Rows {
    const rows = this.requireArray(this.state.peek()[this.key]);
    this.index.follow(rows);
    return rows;
  }

  /**
   * Edits a copy of the array, with no proxies, unless `work` returns false. If the mutation
   * around this one holds drafts it edits the draft instead, so that those stay connected.
   */
  private edit(rows: Rows, work: (list: unknown[]) => boolean | void): void {
    const { state, key } = this;
    // `current` has checked that the key holds an array.
    if (state.isHeld) return void work(state.openDraft()[key] as unknown[]);
    const list = rows.slice();
    if (work(list) !== false) state.assign({ [key]: list });
  }

  /** Returns whether the row may have changed. */
  private change(list: unknown[], position: number, change: RowChange): boolean {
    const row = list[position];
    if (!ɵisPlainObject(row)) {
      throw new IocStateError('BAD_OPTION', `a row of ${this.label} is not a plain object`);
    }
    const { state } = this;
    if (state.isHeld && list === state.openDraft()[this.key]) {
      if (typeof change === 'function') ɵeditCopy(state, row, change, this.updateLabel);
      else Object.assign(row, change);
      return true;
    }

    let next = row;
    if (typeof change === 'function') next = ɵeditCopy(state, row, change, this.updateLabel);
    else if (differs(row, change)) next = { ...row, ...change };
    list[position] = next;
    return next !== row;
  }

  /** The positions of the matching rows, in order. */
  private select(rows: Rows, which: Which): number[] {
    if (Array.isArray(which)) {
      return [...new Set(which.flatMap((id) => this.locate(id) ?? []))].sort((a, b) => a - b);
    }
    if (typeof which !== 'function') {
      const position = this.locate(which);
      return position === undefined ? [] : [position];
    }
    const positions: number[] = [];
    for (let i = 0; i < rows.length; i++) if (which(rows[i])) positions.push(i);
    return positions;
  }

  /** A held change follows its row to the id that it has been given since. */
  private locate(id: unknown): number | undefined {
    const position = this.index.positionOf(id);
    if (this.isOnAnswer) return position ?? this.index.positionOf(this.renames.follow(id));
    this.renames.forget(id);
    return position;
  }

  private checkIndex(verb: string, index: number): void {
    if (Math.trunc(index) === index) return;
    throw new IocStateError('BAD_OPTION', `${verb} in ${this.label} to the index ${index}`);
  }

  private checkIds(rows: Rows, isTaken: (id: unknown) => boolean): void {
    const seen = new Set<unknown>();
    for (const row of rows) {
      const id = this.requireId(row);
      if (seen.has(id) || isTaken(id)) {
        throw new IocStateError('DUPLICATE_ID', `id ${JSON.stringify(id)} in ${this.label}`);
      }
      seen.add(id);
    }
  }

  private requireId(row: unknown): unknown {
    const id = this.idOf(row);
    if (id === undefined) throw new IocStateError('MISSING_ID', `a row for ${this.label}`);
    return id;
  }

  private requireArray(value: unknown): Rows {
    if (!Array.isArray(value)) throw new IocStateError('NOT_AN_ARRAY', this.label);
    return value;
  }
}

function differs(row: ɵDictionary, change: ɵDictionary): boolean {
  for (const key in change) {
    if (!Object.is(row[key], change[key]) || !(key in row)) return true;
  }
  return false;
}
