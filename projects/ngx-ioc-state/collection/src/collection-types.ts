import { Signal } from '@angular/core';
import { InjectorOption } from 'ngx-ioc-state';
import { Observable } from 'rxjs';

/**
 * Any string or number, compared strictly: `1` and `'1'` are different rows.
 *
 * @example
 * const selected: RowId = 'todo-7';
 */
export type RowId = string | number;

/**
 * The options of {@link collection}.
 *
 * @example
 * collection(this, 'books', { id: (book) => book.isbn, sort: (a, b) => a.year - b.year });
 */
export interface CollectionOptions<Row> extends InjectorOption {
  /** The default reads `row.id`. */
  id?: (row: Row) => RowId;
  /** Orders `all`. The array in state keeps its own order. */
  sort?: (a: Row, b: Row) => number;
}

/**
 * An array in state, addressed by id. Each write is the mutation `<name>.<key>.<verb>`, or part
 * of the one that is running.
 *
 * @example
 * const todos: Collection<Todo> = collection(this, 'todos');
 * todos.update(7, { done: true });
 */
export interface Collection<Row> {
  readonly all: Signal<readonly Row[]>;
  /** One row. A template or `computed` that reads it wakes only when that row changes. */
  get(id: RowId): Row | undefined;
  /** One row now, then each change to it; `undefined` while it is missing. */
  listen(id: RowId): Observable<Row | undefined>;
  /** Replaces all rows. */
  set(rows: readonly Row[]): void;
  /** Appends rows. It throws if an id is taken. */
  add(rows: Row | readonly Row[]): void;
  /** Merges each row into the one with its id, or appends it. */
  upsert(rows: Row | readonly Row[]): void;
  /** Changes rows in place, their ids included. A missing id changes nothing. */
  update(
    which: RowId | ((row: Row) => boolean),
    change: Partial<Row> | ((draft: Row) => void),
  ): void;
  remove(which: RowId | ((row: Row) => boolean)): void;
  /** Puts a row at an index of the array in state. An index past either end means that end. */
  move(id: RowId, index: number): void;
}

/**
 * What {@link collection} returns: a {@link Collection} that also lists its ids, places rows, and
 * writes to several ids at once.
 *
 * @example
 * const todos: OrderedCollection<Todo> = collection(this, 'todos');
 * todos.insert(0, { id: 7, title: 'First', done: false });
 */
export interface OrderedCollection<Row> extends Collection<Row> {
  /** The ids in the order of `all`. It stays the same array while they and their order do. */
  readonly ids: Signal<readonly RowId[]>;
  /** Adds rows at an index of the array in state. An index past either end means that end. */
  insert(index: number, rows: Row | readonly Row[]): void;
  /** Puts each row in the place of the one with its id, or appends it. */
  replace(rows: Row | readonly Row[]): void;
  update(
    which: RowId | readonly RowId[] | ((row: Row) => boolean),
    change: Partial<Row> | ((draft: Row) => void),
  ): void;
  remove(which: RowId | readonly RowId[] | ((row: Row) => boolean)): void;
}

/**
 * Refuses a key whose rows are known to have no `id`, unless the `id` option is among those
 * `Given`. The condition stands among a record's keys because there the compiler judges a generic
 * row by its constraint. Anywhere else it would refuse them all.
 */
export type HasIds<Row, Given = never> = Record<
  'id' extends Given ? NoComplaint : ComplaintOf<NonNullable<Row>>,
  unknown
>;

/** A member that every key has. The compiler would discard a constraint that gives `never`. */
type NoComplaint = 'toString';

type ComplaintOf<Row> = Row extends unknown
  ? 'id' extends keyof Row
    ? NoComplaint
    : [keyof Row] extends [never]
      ? NoComplaint
      : 'these rows have no id, so pass the id option'
  : never;

/** The options, from which the compiler learns which were `Given`. */
export type GivenOptions<Row, Given extends keyof CollectionOptions<Row>> =
  (NoInfer<CollectionOptions<Row>> & { [Name in Given]?: unknown }) | undefined;
