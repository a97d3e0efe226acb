import { ActionResult, ɵDictionary, ɵequal, ɵmarkResult, ɵopenRead, ɵRun } from 'ngx-ioc-state';
import { RowChange } from './change-log';
import { Definition } from './definition';
import { Address } from './entry-key';
import { pagesOf, Stored } from './entry-store';
import { Fetched, fetchPages } from './fetch-pages';

export type Result = ActionResult<unknown>;

/** The entry that a request is for. */
export interface Asker extends Address {
  /** Whether a reader has asked for a further page. */
  readonly wantsMore: boolean;
  value(): unknown;
  /** `overlaps` are the app's changes that the answer may lack, or may have twice. */
  settle(request: Request, result: Result, overlaps: readonly RowChange[]): void;
}

/** One trip to the server for an entry, from its announcement to the commit of its answer. */
export class Request {
  readonly run: ɵRun;
  readonly #query: Definition;
  readonly #entry: Asker;
  /** When it began, by the log of each table and then that of the entries. */
  readonly #begun: number[];
  #release: (() => void) | undefined;

  /** One that `appends` fetches the next page. Any other fetches them all anew. */
  constructor(
    query: Definition,
    entry: Asker,
    readonly appends: boolean,
  ) {
    const { host, type, store } = query;
    this.#query = query;
    this.#entry = entry;
    this.#begun = [...store.layout.tables, store].map(({ log }) => log.begin());
    this.run = ɵopenRead(host, type, entry.args, (outcome) => this.#end(outcome));
  }

  start(): void {
    const { host, paging, store } = this.#query;
    const { run, appends } = this;
    const entry = this.#entry;
    const stored = store.get(entry.key);
    const old = appends ? [] : pagesOf(stored);
    host.committer.announce(run.cause!.mutation, host);
    run.start(() =>
      fetchPages(this.#query, run, {
        args: entry.args,
        old,
        cursor: appends ? stored?.next : paging.first,
        count: () => old.length + +entry.wantsMore,
        setBusy: (isBusy) => this.#setBusy(isBusy),
      }),
    );
  }

  #setBusy(isBusy: boolean): void {
    if (isBusy) this.#release ??= this.#query.surroundings.pendingTasks.add();
    else this.#release = void this.#release?.();
  }

  #end(outcome: Result): void {
    const { host, type, store, surroundings, mapError } = this.#query;
    const { committer } = host;
    const { tables } = store.layout;
    const old = pagesOf(store.get(this.#entry.key));
    const changes = [...tables, store].map(({ log }, index) => log.end(this.#begun[index]));
    let result = outcome;
    let overlaps: RowChange[] = [];

    if (outcome.status === 'success') {
      // The run's body is `fetchPages`.
      const fetched = outcome.value as Fetched;
      try {
        result = { status: 'success', value: this.#commit(fetched, old) };
        overlaps = this.#overlaps(changes, fetched, old);
      } catch (error) {
        committer.report(error);
        result = { status: 'error', error };
      }
    }
    if (result.status === 'error' && mapError) {
      const { error } = result;
      committer.guard(() => (result = { status: 'error', error: mapError(error) }));
    }
    if (result.status !== 'success' && !surroundings.isClosing) {
      this.#announce(result.status, result.status === 'error' ? result.error : undefined);
      for (const table of tables) committer.guard(() => table.collect(type, false));
    }
    this.#entry.settle(this, ɵmarkResult(result, type), overlaps);
    this.#setBusy(false);
  }

  #announce(status: string, payload: unknown): void {
    const { host, type } = this.#query;
    host.committer.announce({ type: `${type} ${status}`, payload }, host);
  }

  /** Receives the answer, in full or not at all, and gives the entry's value. */
  #commit({ answers, pages, next }: Fetched, old: unknown[]): unknown {
    const { host, type, store, paging, surroundings, receive } = this.#query;
    const { key, args } = this.#entry;
    const { layout } = store;
    const success = `${type} success`;
    const work = (): void => {
      const kept = this.appends ? pagesOf(store.get(key)) : [];
      const entry: Stored = { args, pages: { ...[...kept, ...pages] } };
      for (const table of layout.tables) table.merge(success, layout.itemsIn(table, answers));
      store.put(success, next === undefined ? entry : { ...entry, next });
      for (const answer of answers) receive?.(answer, ...args);
    };

    layout.tables.forEach((table, index) => {
      table.claim(layout.itemsIn(table, pages), table.log.oldest < this.#begun[index]);
      table.isOwnCommit = true;
    });
    try {
      return host.committer.transaction(() => {
        surroundings.journal.receive(work, `"${type}"`, this.run);
        for (const table of layout.tables) {
          const [had, has] = [old, pages].map((each) => layout.itemsIn(table, each));
          table.collect(type, !this.appends && had.length > 0 && !ɵequal(had, has));
        }
        const shown = this.#entry.value();
        // A pending change may have removed its one row.
        const value = shown === undefined ? paging.show(answers) : shown;
        this.#announce('success', value);
        return value;
      });
    } finally {
      for (const table of layout.tables) table.isOwnCommit = false;
    }
  }

  /** Those of the `changes`, which are in the order of `#begun`, that concern this entry. */
  #overlaps(changes: RowChange[][], { answers, pages }: Fetched, old: unknown[]): RowChange[] {
    const { store } = this.#query;
    const { layout } = store;
    const { key } = this.#entry;
    return changes.flatMap((own, index) => {
      if (!own.length) return own;
      const table = layout.tables.at(index);
      const held = table ? layout.itemsIn(table, [...old, ...pages]) : [key];
      const direct = own.filter(({ ids }) => held.some((id) => ids.has(id)));
      if (direct.some(({ owner }) => owner)) return direct;
      // An optimistic change may also have been laid over what had not been loaded before.
      const isCovered = table
        ? table.news(layout.itemsIn<ɵDictionary>(table, answers)).length
        : !ɵequal(pagesOf(store.get(key)).slice(-pages.length), pages);
      return isCovered ? [...direct, ...own.filter(({ owner }) => owner)] : direct;
    });
  }
}
