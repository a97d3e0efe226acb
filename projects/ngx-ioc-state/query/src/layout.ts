import { IocStateError, ɵchildOf, ɵDictionary, ɵisPlainObject } from 'ngx-ioc-state';
import { Collection, ɵsourceOf } from 'ngx-ioc-state/collection';
import { reuse } from './reuse';
import { RowTable, tableOf } from './row-table';

declare const ngDevMode: unknown;

/** A place in an answer that holds a row or rows. With no `key`, it is the answer itself. */
export interface Slot {
  readonly key: string | undefined;
  readonly table: RowTable;
}

type Visitor<Item, Result> = (items: readonly Item[], slot: Slot, isList: boolean) => Result;

/** Where a query's answers have their rows, as `into` says. A stored page has ids in those places. */
export class Layout {
  readonly slots: readonly Slot[];
  readonly tables: readonly RowTable[];

  constructor(
    readonly type: string,
    into: object = {},
  ) {
    const places = ɵsourceOf(into) ? [[undefined, into] as const] : Object.entries(into);
    // What has a source is a collection.
    this.slots = places.map(([key, rows]: readonly [string | undefined, object]) => {
      const source = ɵsourceOf(rows);
      if (source) return { key, table: tableOf(rows as Collection<ɵDictionary>, source) };
      throw new IocStateError(
        'BAD_OPTION',
        `into of "${type}" takes collections declared above it`,
      );
    });
    this.tables = [...new Set(this.slots.map(({ table }) => table))];
  }

  /** Visits each slot's items, unless it holds `null`. A single one comes as a list too. */
  each<Item = unknown>(page: unknown, visit: Visitor<Item, void>): void {
    this.map<Item>(page, (items, slot, isList) => (visit(items, slot, isList), items));
  }

  /** A page with other items in its slots, or `undefined` if a single one is left out. */
  map<Item = unknown>(page: unknown, visit: Visitor<Item, readonly unknown[]>): unknown {
    let result = page;
    for (const slot of page === null ? [] : this.slots) {
      const { key } = slot;
      const part = key === undefined ? page : ɵchildOf(page, key);
      if (part === undefined) this.#refuse(`no "${key}"`);
      if (part === null) continue;
      const isList = Array.isArray(part);
      // The caller knows whether the page holds rows or ids.
      const items = visit(isList ? part : [part as Item], slot, isList);
      if (!isList && !items.length) return undefined;
      const mapped = isList ? items : items[0];
      // A page with a key is an object.
      result = key === undefined ? mapped : { ...(result as object), [key]: mapped };
    }
    return result;
  }

  /** An answer as it is stored, in the place of `old`. It throws if the answer is bad. */
  toIds(answer: unknown, old: unknown): unknown {
    if (answer === undefined) this.#refuse('undefined');
    return this.map(answer, (rows, { key, table }) => {
      const where = key === undefined ? '' : ` under "${key}"`;
      const ids = rows.map((row) => {
        const id = table.source.idOf(row);
        if (id === undefined) this.#refuse(`a row with no id${where}`);
        if (!ɵisPlainObject(row)) this.#refuse(`a row that is not a plain object${where}`);
        return id;
      });
      // A reload mostly brings the ids that were checked the last time.
      const known = key === undefined ? old : ɵchildOf(old, key);
      if (Array.isArray(known) && reuse(known, ids) === known) return known;
      const seen = new Set<unknown>();
      const repeated = ids.find((id) => seen.size === seen.add(id).size);
      if (repeated !== undefined)
        this.#refuse(`the repeated id ${JSON.stringify(repeated)}${where}`);
      return ids;
    });
  }

  /** Stored pages with the current rows, tracked. A row that two pages list shows on the first. */
  toRows(pages: readonly unknown[]): unknown[] {
    const shown = new Map(this.slots.map((slot) => [slot, new Set<unknown>()]));
    const withRows: Visitor<unknown, unknown[]> = (ids, slot, isList) => {
      const seen = isList && pages.length > 1 && shown.get(slot);
      const find = slot.table.read(ids.length);
      const rows: unknown[] = [];
      for (const id of ids) {
        const row = (!seen || seen.size < seen.add(id).size) && find(id);
        if (row) rows.push(row);
      }
      return frozen(rows);
    };
    return frozen(pages.map((page) => (shown.size ? frozen(this.map(page, withRows)) : page)));
  }

  /** The items that some pages have for one table. */
  itemsIn<Item = unknown>(table: RowTable, pages: readonly unknown[]): readonly Item[] {
    const lists: (readonly Item[])[] = [];
    for (const page of pages) {
      this.each<Item>(page, (items, slot) => slot.table === table && lists.push(items));
    }
    // A lone list may be long, and is the usual case.
    return lists.length === 1 ? lists[0] : lists.flat();
  }

  #refuse(what: string): never {
    throw new IocStateError('BAD_ANSWER', `"${this.type}" got ${what}`);
  }
}

/** Readers share a value, so in development it is as safe as the state. */
function frozen<T>(value: T): T {
  return typeof ngDevMode === 'undefined' || ngDevMode ? Object.freeze(value) : value;
}
