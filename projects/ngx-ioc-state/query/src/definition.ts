import { ɵState } from 'ngx-ioc-state';
import { EntryStore } from './entry-store';
import { QueryRun } from './query-types';
import { Surroundings } from './surroundings';

/** How a query gets its pages, and shows them. A plain one has a single page. */
export interface Paging {
  readonly first?: unknown;
  fetch(run: QueryRun, cursor: unknown, args: readonly unknown[]): unknown;
  next?(lastPage: unknown, lastCursor: unknown): unknown;
  show(pages: unknown[]): unknown;
}

/** One query, with its options filled in: what its entries and their requests share. */
export interface Definition {
  readonly host: ɵState;
  readonly type: string;
  readonly paging: Paging;
  readonly store: EntryStore;
  readonly surroundings: Surroundings;
  readonly staleMs: number;
  readonly retries: number;
  readonly keepMs: number;
  readonly receive?: (answer: unknown, ...args: unknown[]) => void;
  readonly mapError?: (error: unknown) => unknown;
}
