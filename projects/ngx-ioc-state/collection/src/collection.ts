import { computed } from '@angular/core';
import { ɵDeclaresState, ɵambientInjector, ɵItemReaders, ɵrequireState } from 'ngx-ioc-state';
import {
  CollectionOptions,
  GivenOptions,
  HasIds,
  OrderedCollection,
  RowId,
} from './collection-types';
import { asRows, IdOf, RowIndex, Rows } from './row-index';
import { RowFinder } from './row-finder';
import { SOURCE, watchersOf } from './row-source';
import { RowChange, RowWriter } from './row-writer';

/**
 * Reads and writes an array in state by id. The state stays a plain array.
 *
 * @example
 * readonly todos = collection(this, 'todos');
 * finish(id: number) { this.todos.update(id, { done: true }); }
 */
export function collection<S extends Record<K, readonly unknown[]>, K extends keyof S>(
  service: ɵDeclaresState<S>,
  key: K & NoInfer<HasIds<S[K][number]>>,
): OrderedCollection<S[K][number]>;
export function collection<S extends Record<K, readonly unknown[]>, K extends keyof S>(
  service: S,
  key: K & NoInfer<HasIds<S[K][number]>>,
  // Conditional, so that inside a plain class the open-ended `this` gives its real row type.
): S extends unknown ? OrderedCollection<S[K][number]> : never;
export function collection<
  S extends Record<K, readonly unknown[]>,
  K extends keyof S,
  Given extends keyof CollectionOptions<unknown> = 'id',
>(
  service: ɵDeclaresState<S>,
  key: K & NoInfer<HasIds<S[K][number], Given>>,
  options: GivenOptions<S[K][number], Given>,
): OrderedCollection<S[K][number]>;
export function collection<
  S extends Record<K, readonly unknown[]>,
  K extends keyof S,
  Given extends keyof CollectionOptions<unknown> = 'id',
>(
  service: S,
  key: K & NoInfer<HasIds<S[K][number], Given>>,
  options: GivenOptions<S[K][number], Given>,
): S extends unknown ? OrderedCollection<S[K][number]> : never;
export function collection(
  service: object,
  key: PropertyKey,
  { id, sort, injector = ɵambientInjector() }: CollectionOptions<unknown> = {},
): OrderedCollection<unknown> {
  const state = ɵrequireState(service, 'collection()');
  const idOf = tolerant(id ?? ((row) => (row as { id?: unknown }).id));
  const index = new RowIndex(idOf);
  const watchers = state.part(watchersOf);
  const writer = new RowWriter(state, key, idOf, index, watchers);
  // Not the current rows: they may come from storage, and must not stop the service from starting.
  writer.check(state.defaults[key]);
  const finder = new RowFinder(state, key, idOf, index);
  const readers = new ɵItemReaders(state, key, finder);
  const ended = (): void => {
    readers.end();
    index.follow([]);
  };
  state.hook({ ended, idsOf: (other) => (other === key ? idOf : undefined) }, injector);

  /** Makes `apply` a mutation. Its arguments are the payload, less any functions. */
  const mutation = <Args extends unknown[]>(verb: string, apply: (...args: Args) => void) => {
    const type = state.typeOf(`${String(key)}.${verb}`);
    return (...given: Args): void => {
      const args = state.detach(given);
      const data = args.map((arg) => (typeof arg === 'function' ? undefined : arg));
      state.edit(type, data, () => apply(...args), verb === 'set' ? { [key]: args[0] } : undefined);
    };
  };

  const rows = state.signalAt([key]);
  const all = computed(() => (sort ? [...asRows(rows())].sort(sort) : asRows(rows())));
  const members: OrderedCollection<unknown> = {
    all,
    ids: computed(() => all().map(idOf).filter(isId), { equal: areSame }),
    get: (rowId) => readers.get(rowId),
    listen: (rowId) => readers.listen(rowId),
    set: mutation('set', (next) => writer.set(next)),
    add: mutation('add', (added) => writer.insert(Infinity, toList(added))),
    insert: mutation('insert', (at, added) => writer.insert(at, toList(added))),
    replace: mutation('replace', (given) => writer.replace(toList(given))),
    upsert: mutation('upsert', (given) => writer.upsert(toList(given))),
    // A partial of an unknown row is typed as `{}`, which says nothing of its keys.
    update: mutation('update', (which, change) => writer.update(which, change as RowChange)),
    remove: mutation('remove', (which) => writer.remove(which)),
    move: mutation('move', (rowId, to) => writer.move(rowId, to)),
  };
  return Object.assign(members, { [SOURCE]: { state, key, idOf, watchers, finder } });
}

function toList(rows: unknown): Rows {
  return Array.isArray(rows) ? rows : [rows];
}

function isId(id: unknown): id is RowId {
  return typeof id === 'string' || (typeof id === 'number' && !isNaN(id));
}

function areSame(a: readonly RowId[], b: readonly RowId[]): boolean {
  return a.length === b.length && a.every((id, position) => id === b[position]);
}

/** Ids are read while a change is published, where a malformed row must not stop the others. */
function tolerant(read: (row: unknown) => unknown): IdOf {
  return (row) => {
    try {
      const id = read(row);
      return isId(id) ? id : undefined;
    } catch {
      return undefined;
    }
  };
}
