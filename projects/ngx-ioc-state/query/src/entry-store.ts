import { Injector } from '@angular/core';
import {
  current,
  IocStateError,
  ɵcompanionOf,
  ɵDictionary,
  ɵeditCopy,
  ɵequal,
  ɵisContainer,
  ɵJournal,
  ɵrequireState,
  ɵrestoreAtStartup,
  ɵState,
  ɵWrite,
  StateRef,
} from 'ngx-ioc-state';
import { collection, OrderedCollection, ɵsourceOf } from 'ngx-ioc-state/collection';
import { ChangeLog } from './change-log';
import { keyOf } from './entry-key';
import { Layout } from './layout';
import { evict, quietly } from './quietly';
import { reuse } from './reuse';
import { changedIds, differenceOf } from './row-difference';
import { Holder, RowTable } from './row-table';

/** The part of an entry that is state. */
export interface Stored {
  readonly args: readonly unknown[];
  /** By number and not in an array, so that a merge knows which is which. A plain query has one. */
  readonly pages: Readonly<Record<number, unknown>>;
  /** The cursor of the next page. */
  readonly next?: unknown;
}

interface Entries {
  entries: Stored[];
}

export function pagesOf(stored: Stored | undefined): unknown[] {
  return Object.values(stored?.pages ?? {});
}

/** One query's values, in a state of their own. Each write may be replayed. */
export class EntryStore implements Holder {
  readonly state: ɵState;
  readonly log = new ChangeLog();
  readonly #list: OrderedCollection<Stored>;
  readonly #journal: ɵJournal;
  readonly #keys = new WeakMap<object, string>();

  constructor(
    host: ɵState,
    readonly layout: Layout,
    injector: Injector,
  ) {
    const ref = ɵcompanionOf(host, layout.type, { entries: [] }, injector);
    this.state = ɵrequireState(ref, layout.type);
    // The state is untyped inside, and only this class writes it.
    this.#list = collection(ref as unknown as StateRef<Entries>, 'entries', {
      id: this.keyOf,
      injector,
    });
    const source = ɵsourceOf(this.#list)!;
    const hear = (write: ɵWrite): unknown =>
      this.log.needs(write) && this.log.add(write, changedIds(source, differenceOf(source, write)));
    this.state.hook({ committed: (writes) => writes.forEach(hear) });
    this.#journal = injector.get(ɵJournal);
  }

  /** It is not stored, since text that spells the arguments would defeat the redaction of one. */
  readonly keyOf = ({ args }: Stored): string => {
    if (!this.#keys.has(args)) this.#keys.set(args, keyOf(args));
    return this.#keys.get(args)!;
  };

  get all(): readonly Stored[] {
    return entriesIn(this.state.peek());
  }

  /** Tracked. */
  get(key: string): Stored | undefined {
    return this.#list.get(key);
  }

  /** What equals the entry that is there keeps its identity. */
  put(type: string, entry: Stored): void {
    quietly(this.state, type, () => {
      const old = this.get(this.keyOf(entry));
      this.#list.replace(reuse(old, entry));
    });
  }

  restore(entries: readonly Stored[]): void {
    ɵrestoreAtStartup(this.state, 'server', { entries });
  }

  clear(type: string, origin?: ɵWrite['origin']): void {
    quietly(this.state, type, () => this.#list.set([]), origin);
  }

  evict(keys: ReadonlySet<string>): void {
    evict(this.state, this.layout.type, () => this.#list.remove([...keys]));
  }

  update(type: string, change: (draft: unknown, args: readonly unknown[]) => unknown): void {
    this.#mapPages(type, (page, { args }) =>
      this.#edit(type, page, (draft) => change(draft, args)),
    );
  }

  rename(table: RowTable, newIds: ReadonlyMap<unknown, unknown>): void {
    this.#mapPages(`${this.layout.type}.update`, (page) =>
      this.layout.map(page, (ids, slot) =>
        slot.table === table ? [...new Set(ids.map((id) => newIds.get(id) ?? id))] : ids,
      ),
    );
  }

  *idsIn(table: RowTable): Iterable<unknown> {
    for (const entry of new Set([...this.all, ...this.#journal.confirmed(this.state, entriesIn)])) {
      yield* this.layout.itemsIn(table, pagesOf(entry));
    }
  }

  #mapPages(type: string, map: (page: unknown, entry: Stored) => unknown): void {
    quietly(this.state, type, () => {
      const changed = this.all.flatMap((entry) => {
        const pages = { ...pagesOf(entry).map((page) => map(page, entry)) };
        return ɵequal(pages, entry.pages) ? [] : { ...entry, pages };
      });
      this.#list.replace(changed);
    });
  }

  /** Lets a user's callback edit a stored page as its readers see it. */
  #edit(type: string, page: unknown, change: (draft: unknown) => unknown): unknown {
    const { layout, state } = this;
    const [shown] = layout.toRows([page]);
    if (!ɵisContainer(shown)) return page;

    const recipe = (draft: object): unknown => {
      const drafts = layout.tables.map((table) => [...layout.itemsIn(table, [draft])]);
      const returned = change(draft);
      layout.tables.forEach((table, index) => {
        const rows = layout.itemsIn(table, [shown]);
        if (drafts[index].every((row, position) => current(row) === rows[position])) return;
        const name = `${table.source.state.name}.${String(table.source.key)}`;
        throw new IocStateError('ROW_IN_UPDATE', `"${type}" wrote to a row of "${name}"`);
      });
      return returned;
    };
    const edited = ɵeditCopy(state, shown, recipe, `"${type}"`);
    if (edited === shown) return page;

    // Over an answer, the server's version of an inserted row is the better one.
    const isOnAnswer = state.committer.commit?.rehearsal === 'held';
    return layout.map<ɵDictionary>(edited, (rows, { table }) => {
      const { idOf } = table.source;
      table.merge(type, isOnAnswer ? rows.filter((row) => !table.peek()(idOf(row))) : rows);
      return [...new Set(rows.map(idOf))];
    });
  }
}

function entriesIn(state: ɵDictionary): readonly Stored[] {
  // See the constructor.
  return state['entries'] as Stored[];
}
