// Checked by the compiler. Nothing here runs.
import { expectTypeOf } from 'expect-type';
import { IocService, stateOf } from 'ngx-ioc-state';
import {
  Collection,
  collection,
  CollectionOptions,
  OrderedCollection,
  RowId,
} from 'ngx-ioc-state/collection';

interface Todo {
  id: number;
  title: string;
}
interface Book {
  isbn: string;
}
interface State {
  todos: Todo[];
  books: Book[];
  unsaved: { id?: string; title: string }[];
  loose: Record<string, unknown>[];
  objects: object[];
  unknowns: unknown[];
}
declare const service: IocService<State>;
declare const options: CollectionOptions<Book>;

const todos = collection(service, 'todos');
expectTypeOf(todos).toEqualTypeOf<OrderedCollection<Todo>>();
expectTypeOf(todos.ids()).toEqualTypeOf<readonly RowId[]>();
todos.update([1, 2], (todo) => expectTypeOf(todo).toEqualTypeOf<Todo>());
// @ts-expect-error a replacement is a whole row
todos.replace({ id: 1 });
expectTypeOf<keyof Collection<Todo>>().toEqualTypeOf<
  'all' | 'get' | 'listen' | 'set' | 'add' | 'upsert' | 'update' | 'remove' | 'move'
>();

// @ts-expect-error the rows have no id
collection(service, 'books');
// @ts-expect-error the rows have no id
collection(stateOf(service), 'books', { sort: () => 0 });
// @ts-expect-error no such option
collection(service, 'todos', { sort: () => 0, order: 1 });
expectTypeOf(collection(service, 'books', { id: (book) => book.isbn })).toEqualTypeOf<
  OrderedCollection<Book>
>();

// Rows that may have an id are given the benefit of the doubt.
collection(service, 'books', options);
collection<State, 'books'>(service, 'books', { id: (book) => book.isbn });
collection(service, 'unsaved');
collection(service, 'loose');
collection(service, 'objects');
collection(service, 'unknowns', undefined);

export class Entities<T extends { id: string }> extends IocService<{ rows: T[] }> {
  readonly rows = collection(this, 'rows');
}
export class Anything<T> extends IocService<{ rows: T[] }> {
  readonly rows = collection(this, 'rows', { sort: () => 0 });
}
export function rowsOf<S extends Record<K, Todo[]>, K extends keyof S>(
  owner: IocService<S>,
  key: K,
) {
  return collection(owner, key);
}

export class Plain<T> {
  todos: Todo[] = [];
  books: Book[] = [];
  others: T[] = [];
  readonly byId = collection(this, 'todos');
  readonly byIsbn = collection(this, 'books', { id: (book) => book.isbn });
  readonly byAnything = collection(this, 'others');
  // @ts-expect-error the rows have no id
  readonly byNothing = collection(this, 'books');
}
