import { ɵclaimsOn, ɵDictionary, ɵequal, ɵJournal, ɵWrite } from 'ngx-ioc-state';
import { Collection, ɵRowSource, RowId } from 'ngx-ioc-state/collection';
import { ChangeLog, ownerOf } from './change-log';
import { evict, quietly } from './quietly';
import { reuse } from './reuse';
import { changedIds, changesOfId, differenceOf } from './row-difference';

const LONG_LIST = 2000;

type Find = (id: unknown) => ɵDictionary | undefined;

/** A query, as the collections that have its rows see it. */
export interface Holder {
  /** The ids that its entries hold in a table, or will hold if pending changes fail. */
  idsIn(table: RowTable): Iterable<unknown>;
  rename(table: RowTable, newIds: ReadonlyMap<unknown, unknown>): void;
}

/** One collection, shared by all the queries that write to it. */
export class RowTable {
  readonly holders = new Set<Holder>();
  readonly log = new ChangeLog();
  /** The rows that only queries wrote, each with the last time that it overtook a request. */
  readonly owned = new Map<unknown, number>();
  /** Set while a query commits, whose writes do not make the rows the app's. */
  isOwnCommit = false;
  #isMerging = false;
  /** Whether the open commit has written whole rows, which may look like others with new ids. */
  #wasGiven = false;
  /** Whether a row that no entry holds has had to stay for now. */
  #hasLeftovers = false;

  constructor(
    readonly rows: Collection<ɵDictionary>,
    readonly source: ɵRowSource,
  ) {
    source.state.hook({
      committed: (writes) => {
        for (const write of this.isOwnCommit ? [] : writes) this.#hear(write);
        this.#wasGiven = false;
      },
    });
  }

  get isPersisted(): boolean {
    return ɵclaimsOn(this.source.state, this.source.key).includes('persisted');
  }

  /** Finds rows as they are now, untracked. */
  peek(): Find {
    const { state, key } = this.source;
    return this.#findIn(state.peek()[key]);
  }

  /** Finds so many rows, tracked. For a long list, one signal is cheaper than one for each row. */
  read(count: number): Find {
    const { state, key } = this.source;
    // Anything that is no id finds no row.
    if (count < LONG_LIST || state.editing) return (id) => this.rows.get(id as RowId);
    return this.#findIn(state.signalAt([key])());
  }

  given(rows: readonly unknown[]): void {
    const { idOf, state } = this.source;
    if (this.#isMerging || state.committer.commit?.rehearsal) return;
    this.#wasGiven = true;
    for (const row of rows) this.owned.delete(idOf(row));
  }

  renamed(newIds: ReadonlyMap<unknown, unknown>): boolean {
    const { committer, injector } = this.source.state;
    for (const holder of this.holders) holder.rename(this, newIds);
    // A list may bring a new row under its real id before the row's own save has answered.
    return !!committer.commit?.rehearsal || injector.get(ɵJournal).isReceiving;
  }

  /** Notes which of an answer's rows are new, before they are merged. */
  claim(ids: readonly unknown[], overtakes: boolean): void {
    const { owned, log } = this;
    const find = this.peek();
    const time = overtakes ? log.tick() : 0;
    for (const id of ids) {
      if (find(id) ? time && owned.has(id) : !log.isPending(id)) owned.set(id, time);
    }
  }

  /** The rows that would change something, with the parts that would not taken from those there. */
  news(rows: readonly ɵDictionary[]): ɵDictionary[] {
    const find = this.peek();
    const news: ɵDictionary[] = [];
    for (const row of rows) {
      const old = find(this.source.idOf(row));
      if (!old) news.push(row);
      else if (!covers(old, row)) news.push(reuse(old, { ...old, ...row }));
    }
    return news;
  }

  merge(type: string, rows: readonly ɵDictionary[]): void {
    quietly(this.source.state, type, () => {
      this.#isMerging = true;
      try {
        this.rows.upsert(this.news(rows));
      } finally {
        this.#isMerging = false;
      }
    });
  }

  /** Removes the rows that only queries wrote, and that no entry holds. */
  collect(type: string, someLeft = true): void {
    const { owned, log } = this;
    if (!(someLeft || this.#hasLeftovers) || this.isPersisted) return;

    const loose = new Set(owned.keys());
    for (const holder of this.holders) for (const id of holder.idsIn(this)) loose.delete(id);
    // An older request takes the rows of a later answer for present, and would not add them.
    const { oldest } = log;
    const gone = new Set([...loose].filter((id) => owned.get(id)! < oldest && !log.isPending(id)));
    this.#hasLeftovers = gone.size < loose.size;
    for (const id of gone) owned.delete(id);
    const remove = (): void => this.rows.remove((row) => gone.has(this.source.idOf(row)));
    if (gone.size) evict(this.source.state, type, remove);
  }

  #findIn(rows: unknown): Find {
    const { finder } = this.source;
    // What has an id is an object.
    return (id) => finder.find(rows, id) as ɵDictionary | undefined;
  }

  #hear(write: ɵWrite): void {
    const { source, log, owned } = this;
    const difference = differenceOf(source, write);
    const ids = changedIds(source, difference);
    const owner = ownerOf(write);
    const disown = (): void => ids.forEach((id) => owned.delete(id));
    if (log.needs(write)) log.add(write, ids);
    if (owner) owner.afterEnd(() => owner.abortSignal.aborted || disown());
    else if (write.origin !== 'rollback') disown();

    // A draft, an assignment or an undo does not say that it has changed an id.
    const newIds = !this.#wasGiven && changesOfId(source, difference);
    if (newIds && newIds.size) source.state.committer.queue.push(() => this.renamed(newIds));
  }
}

export function tableOf(rows: Collection<ɵDictionary>, source: ɵRowSource): RowTable {
  const known = source.watchers.get(source.key);
  const table = known instanceof RowTable ? known : new RowTable(rows, source);
  source.watchers.set(source.key, table);
  return table;
}

function covers(old: ɵDictionary, row: ɵDictionary): boolean {
  for (const key in row) if (old[key] !== row[key] && !ɵequal(old[key], row[key])) return false;
  return true;
}
