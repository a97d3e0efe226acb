import { ɵchangedKeys, ɵisPlainObject, ɵWrite } from 'ngx-ioc-state';
import { ɵRowSource } from 'ngx-ioc-state/collection';

/** The stretch of a collection's rows that a write changed, before and after. */
export type Difference = readonly [before: readonly unknown[], after: readonly unknown[]];

export function differenceOf({ key }: ɵRowSource, write: ɵWrite): Difference {
  const [before, after] = [write.before[key], write.after[key]];
  if (before === after || !Array.isArray(before) || !Array.isArray(after)) return [[], []];

  let start = 0;
  let [oldEnd, newEnd] = [before.length, after.length];
  while (start < oldEnd && before[start] === after[start]) start++;
  while (oldEnd > start && newEnd > start && before[oldEnd - 1] === after[newEnd - 1]) {
    oldEnd--;
    newEnd--;
  }
  return [before.slice(start, oldEnd), after.slice(start, newEnd)];
}

/** The ids of the rows that came, went or were edited. */
export function changedIds({ idOf }: ɵRowSource, [before, after]: Difference): Set<unknown> {
  const gone = new Set(before);
  return new Set([...after.filter((row) => !gone.delete(row)), ...gone].map(idOf));
}

/** From old id to new, for each row that kept its place and all else, as `row.id = 7` leaves it. */
export function changesOfId(
  { idOf }: ɵRowSource,
  [before, after]: Difference,
): Map<unknown, unknown> {
  const newIds = new Map<unknown, unknown>();
  if (before.length !== after.length) return newIds;
  before.forEach((old, index) => {
    const row = after[index];
    if (old === row || idOf(old) === idOf(row) || !ɵisPlainObject(old) || !ɵisPlainObject(row))
      return;
    const isSame = ɵchangedKeys(old, row).length === 1 && Object.keys(row).length > 1;
    if (isSame) newIds.set(idOf(old), idOf(row));
  });
  if (!newIds.size) return newIds;
  // Rows that are alike may only have changed places.
  const [were, are] = [before, after].map((rows) => new Set(rows.map(idOf)));
  return new Map([...newIds].filter(([old, id]) => !are.has(old) && !were.has(id)));
}
