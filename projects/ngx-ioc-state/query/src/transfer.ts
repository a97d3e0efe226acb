import { ɵcargoOf, ɵDictionary } from 'ngx-ioc-state';
import { pagesOf, Stored } from './entry-store';
import { QueryCache } from './query-cache';
import { RowTable } from './row-table';

interface Packed {
  readonly entries: readonly Stored[];
  /** When each entry's answer came, or 0 if it is stale. */
  readonly times: readonly number[];
  /** For each table, the ids that only queries wrote. */
  readonly owned: readonly unknown[][];
  /** For each table, the rows that do not travel with the service's own state. */
  readonly rows: readonly ɵDictionary[][];
}

/** Has a query's entries travel with its service's state, if `transferState` names that. */
export function transfer(cache: QueryCache): void {
  const { host, type } = cache.query;
  const cargo = host.part(ɵcargoOf);
  const parcel = cargo.take(type);
  cargo.packers.set(type, () => pack(cache));
  // The same query packed it.
  if (parcel) unpack(cache, parcel.data as Packed, parcel.rendered);
}

function pack(cache: QueryCache): Packed {
  const { host, store } = cache.query;
  const { tables } = store.layout;
  const entries = store.all;
  return {
    entries,
    times: entries.map((stored) => {
      const entry = cache.entries.get(store.keyOf(stored));
      return (!entry?.isStale && entry?.time) || 0;
    }),
    owned: tables.map(({ owned }) => [...owned.keys()]),
    rows: tables.map((table) => {
      const { state } = table.source;
      return state === host ? [] : heldRows(cache, table, entries, state.peek());
    }),
  };
}

function unpack(cache: QueryCache, packed: Packed, rendered: ɵDictionary): void {
  const { host, type, store, surroundings } = cache.query;
  const { committer } = host;
  const { entries, times } = packed;
  const restore = `${type} restore`;
  const receive = (work: () => void): void =>
    committer.queue.push(() => cache.resets() || surroundings.journal.receive(work, restore));

  store.restore(entries);
  entries.forEach((stored, index) => {
    const entry = cache.entryAt({ key: store.keyOf(stored), args: stored.args });
    // The server's clock may be ahead of this one.
    entry.time = Math.min(times[index], Date.now());
    entry.isStale = !times[index];
    entry.report();
  });

  store.layout.tables.forEach((table, index) => {
    const { state, idOf } = table.source;
    const rows = state === host ? heldRows(cache, table, entries, rendered) : packed.rows[index];
    const owned = new Set(packed.owned[index]);
    const merge = (): void => receive(() => table.merge(restore, rows));
    const ids = rows
      .map(idOf)
      .filter((id) => owned.has(id) && (state === host || !table.peek()(id)));
    merge();
    committer.queue.push(() => ids.forEach((id) => table.owned.set(id, 0)));

    // `persist` may be declared below the query. What it reads must not take these rows away.
    const wasPersisted = table.isPersisted;
    const unhook = state.hook({
      committed: (writes) => writes.some(({ origin }) => origin === 'restore') && merge(),
    });
    void Promise.resolve().then(() => {
      unhook();
      if (table.isPersisted && !wasPersisted) merge();
    });
  });
}

function heldRows(
  cache: QueryCache,
  table: RowTable,
  entries: readonly Stored[],
  values: ɵDictionary,
): ɵDictionary[] {
  const { key, idOf } = table.source;
  const ids = new Set(cache.query.store.layout.itemsIn(table, entries.flatMap(pagesOf)));
  const rows = values[key];
  return Array.isArray(rows) ? rows.filter((row) => ids.has(idOf(row))) : [];
}
