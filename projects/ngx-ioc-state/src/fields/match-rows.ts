import { defaultId } from '../replay/entries';

/**
 * For each row, the index of the old row that it continues, or -1. None is continued twice. That
 * is the same row, or else the one with its id, or for a row with no id the one in its place.
 */
export function matchRows(old: readonly unknown[], rows: readonly unknown[]): number[] {
  const matches = Array<number>(rows.length).fill(-1);
  const free = new Set(old.keys());
  const take = (index: number, from = -1): void => {
    if (matches[index] < 0 && free.delete(from)) matches[index] = from;
  };
  const keyOf = (row: unknown): unknown => defaultId(row) ?? row;

  // First those that stayed where they were, since a list may hold one value twice.
  rows.forEach((row, index) => keyOf(row) === keyOf(old[index]) && take(index, index));
  const places = new Map([...free].map((index) => [keyOf(old[index]), index]));
  rows.forEach((row, index) => take(index, places.get(keyOf(row))));
  rows.forEach((row, index) => {
    if (defaultId(row) !== undefined) return;
    // A row's place moves with the row above it.
    take(index, (matches[index - 1] ?? -1) + 1);
    take(index, index);
  });
  return matches;
}
