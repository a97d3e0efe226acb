import { Resource, Signal } from '@angular/core';
import { ActionResult, ActionRun, InjectorOption, Writable } from 'ngx-ioc-state';

/**
 * One request of a query: the first parameter of its body.
 *
 * @example
 * const body = (run: QueryRun, id: string) => fetch(`/api/${id}`, { signal: run.abortSignal });
 */
export type QueryRun = Pick<ActionRun, 'abortSignal' | 'call'>;

/** A collection that takes a `Row`. A property, since a method would also take a wider type. */
interface Takes<Row> {
  readonly all: Signal<readonly unknown[]>;
  readonly set: (rows: readonly Row[]) => void;
}

type RowOf<Part> = Part extends readonly (infer Row)[] ? Row : NonNullable<Part>;

type Into<Answer> =
  | Takes<RowOf<Answer>>
  | ([Answer] extends [readonly unknown[]]
      ? never
      : { readonly [Key in keyof Answer]?: Takes<RowOf<Answer[Key]>> });

/**
 * The options of {@link query}.
 *
 * @example
 * const options: QueryOptions<[tag: string], Article[]> = { into: rows, staleMs: 60_000 };
 */
// Methods, not properties: an annotated callback is first checked before the body's types are known.
export interface QueryOptions<
  Args extends unknown[],
  Answer,
  Failure = unknown,
> extends InjectorOption {
  /** A collection for the answer's row or rows, or collections by key for the rows under those. */
  into?: Into<NonNullable<Answer>>;
  /** The service's own mutations for an answer. As in `run.receive`, it may run again. */
  receive?(answer: Answer, ...args: Args): void;
  /** What it returns is the error everywhere. */
  mapError?(error: unknown): Failure;
  /** How long an answer is fresh. The default is 30,000. */
  staleMs?: number;
  /** How long an entry that nobody reads is kept. The default is 300,000. */
  keepMs?: number;
  /** How often a failure that may pass is tried again. The default is 3. */
  retries?: number;
}

/**
 * The options of {@link pagedQuery}.
 *
 * @example
 * const options: PagedQueryOptions<[], Page, number> = { first: 0, next: (page) => page.next };
 */
export interface PagedQueryOptions<
  Args extends unknown[],
  Page,
  Cursor,
  Failure = unknown,
> extends QueryOptions<Args, Page, Failure> {
  /** The cursor of the first page. */
  first: Cursor;
  /** The cursor of the next page, or `null` or `undefined` after the last. */
  next(lastPage: Page, lastCursor: Cursor): Cursor | null | undefined;
}

/**
 * The options of a query's `resource`.
 *
 * @example
 * const options: QueryResourceOptions = { keepPrevious: true, refreshMs: 10_000 };
 */
export interface QueryResourceOptions extends InjectorOption {
  /** When the arguments change, shows the last value until the new one has loaded. */
  keepPrevious?: boolean;
  /** Reloads at this interval, while the page is visible. */
  refreshMs?: number;
}

type AsError<Failure> = unknown extends Failure
  ? Error
  : Failure extends Error
    ? Failure
    : Error & { readonly cause: Failure };

/** Angular's `ResourceSnapshot`, which versions before 21.2 lack. */
export type Snapshot<T, Failure> =
  | { readonly status: 'idle'; readonly value: T }
  | { readonly status: 'loading' | 'reloading'; readonly value: T }
  | { readonly status: 'resolved'; readonly value: T }
  | { readonly status: 'error'; readonly error: AsError<Failure> };

/**
 * One reader of a query, as an Angular `Resource`. `value()` never throws.
 *
 * @example
 * readonly article: QueryResource<Article | undefined> = inject(Articles).one.resource(() => [this.slug()]);
 */
export interface QueryResource<T, Failure = unknown> extends Resource<T> {
  /** A failure that is no `Error` is the `cause` of one. */
  readonly error: Signal<AsError<Failure> | undefined>;
  readonly snapshot: Signal<Snapshot<T, Failure>>;
  hasValue(
    this: T extends undefined ? this : never,
  ): this is QueryResource<Exclude<T, undefined>, Failure>;
  hasValue(): boolean;
  /** Asks again, fresh or not. It gives `false` if the resource is idle, or is asking already. */
  reload(): boolean;
}

/**
 * One reader of a {@link pagedQuery}. Its value is the array of pages.
 *
 * @example
 * // <button [disabled]="!feed.hasMore()" (click)="feed.loadMore()">More</button>
 * readonly feed: PagedResource<Page[] | undefined> = inject(Articles).feed.resource();
 */
export interface PagedResource<T, Failure = unknown> extends QueryResource<T, Failure> {
  /** Whether `next` gave a cursor for the last page. */
  readonly hasMore: Signal<boolean>;
  hasValue(
    this: T extends undefined ? this : never,
  ): this is PagedResource<Exclude<T, undefined>, Failure>;
  hasValue(): boolean;
  /** Loads one more page. With no more, the result is `cancelled`. */
  loadMore(): Promise<ActionResult<Exclude<T, undefined>, Failure>>;
}

type ResourceParameters<Args extends unknown[]> = [] extends Args
  ? [args?: () => Readonly<Args> | undefined, options?: QueryResourceOptions]
  : [args: () => Readonly<Args> | undefined, options?: QueryResourceOptions];

type Leading<Args extends unknown[]> = Args extends [infer First, ...infer Rest]
  ? [] | [First, ...Leading<Rest>]
  : Args;

interface Cached<Args extends unknown[], Value, Page, Failure> {
  /** Gives the entry's value if it is fresh, and otherwise loads it. It never rejects. */
  (...args: Args): Promise<ActionResult<Value, Failure>>;
  /** The entry's value, tracked. It loads nothing. */
  get(...args: Args): Value | undefined;
  /** Marks the entries whose arguments begin with these as stale, and reloads those being read. */
  invalidate(...leadingArgs: Leading<Args>): void;
  /** Edits every entry's value, as a mutation. Rows are edited through their collection. */
  update(change: (draft: Writable<NonNullable<Page>>, args: Args) => void): void;
}

/**
 * A cached read of the server, with an entry for each list of arguments.
 *
 * @example
 * const one: Query<[slug: string], Article> = inject(Articles).one;
 */
export interface Query<Args extends unknown[], Value, Failure = unknown> extends Cached<
  Args,
  Value,
  Value,
  Failure
> {
  /** Reads the entry for the arguments that `args` gives, which is tracked. `undefined` is idle. */
  resource(...parameters: ResourceParameters<Args>): QueryResource<Value | undefined, Failure>;
}

/**
 * A cached endless list. Each entry's value is its array of pages.
 *
 * @example
 * const feed: PagedQuery<[tag: string], Page> = inject(Articles).feed;
 */
export interface PagedQuery<Args extends unknown[], Page, Failure = unknown> extends Cached<
  Args,
  Page[],
  Page,
  Failure
> {
  /** Reads the entry for the arguments that `args` gives, which is tracked. `undefined` is idle. */
  resource(...parameters: ResourceParameters<Args>): PagedResource<Page[] | undefined, Failure>;
}
