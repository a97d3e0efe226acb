// For a feature that keeps its rows in a collection.
import { ɵchildOf, ɵState } from 'ngx-ioc-state';
import { IdOf, Rows } from './row-index';

/** Hears, inside the mutation, what a comparison of two states could not tell. */
export interface RowWatcher {
  /** Whole rows are being written, though they may equal those that are there. */
  given(rows: Rows): void;
  /**
   * `update` has changed ids: the map leads from the old to the new. Gives whether a row that has
   * one of those already is the same row, and no clash.
   */
  renamed(newIds: ReadonlyMap<unknown, unknown>): boolean;
}

/** By key of the state, since two collections may share one. */
export type Watchers = Map<PropertyKey, RowWatcher>;

export interface RowSource {
  readonly state: ɵState;
  readonly key: PropertyKey;
  readonly idOf: IdOf;
  readonly watchers: Watchers;
  /** Looks a row up in the value that the key has, or has had. It tracks nothing. */
  readonly finder: { find(rows: unknown, id: unknown): unknown };
}

export const SOURCE = /* @__PURE__ */ Symbol('ioc rows');

export function watchersOf(): Watchers {
  return new Map();
}

/** Where a collection keeps its rows. Anything that `collection` did not make has no source. */
export function sourceOf(collection: unknown): RowSource | undefined {
  // Only `collection` has the symbol.
  return ɵchildOf(collection, SOURCE) as RowSource | undefined;
}
