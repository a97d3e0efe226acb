import { ɵchildOf, ɵisContainer, ɵisObject } from 'ngx-ioc-state';

/** A row's index in the old list and in the new one. It lacks one if it was added or removed. */
export interface Match {
  readonly from?: number;
  readonly to?: number;
  /** Whether it changed places, and was not merely pushed along by other rows. */
  readonly moved?: boolean;
}

/**
 * Pairs the rows of two lists by `id`, else by identity, else by position, so that moving or
 * removing a row is one difference. The ends that the lists share are left out.
 */
export function matchRows(old: readonly unknown[], fresh: readonly unknown[]): Match[] {
  let [start, oldEnd, freshEnd] = [0, old.length, fresh.length];
  const overlaps = (): boolean => start < Math.min(oldEnd, freshEnd);
  while (overlaps() && Object.is(old[start], fresh[start])) start++;
  while (overlaps() && Object.is(old[oldEnd - 1], fresh[freshEnd - 1])) {
    oldEnd--;
    freshEnd--;
  }
  const range = (end: number): number[] => Array.from({ length: end - start }, (_, i) => start + i);

  const unmatched = new Set(range(oldEnd));
  const byKey = new Map([...unmatched].map((from) => [keyOf(old[from]), from]));
  byKey.delete(undefined);
  const sources = new Map<number, number>();
  for (const to of range(freshEnd)) {
    const from = byKey.get(keyOf(fresh[to]));
    if (from !== undefined && unmatched.delete(from)) sources.set(to, from);
  }

  const inOrder = longestRise([...sources.values()]);
  const matches = range(freshEnd).map((to): Match => {
    const from = sources.get(to);
    if (from !== undefined) return { from, to, moved: !inOrder.has(from) };
    return unmatched.delete(to) ? { from: to, to } : { to };
  });
  return [...[...unmatched].map((from) => ({ from })), ...matches];
}

/** A string is most often an id or a tag, but two equal numbers need not be the same row. */
function keyOf(row: unknown): unknown {
  if (!ɵisObject(row)) return typeof row === 'string' ? row : undefined;
  return (ɵisContainer(row) ? ɵchildOf(row, 'id') : undefined) ?? row;
}

/** The longest increasing subsequence of distinct numbers. */
function longestRise(numbers: readonly number[]): Set<number> {
  /** For each length, the least number that ends a rise so long. */
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const number of numbers) {
    const length = ends.findLastIndex((end) => end < number) + 1;
    previous.set(number, ends[length - 1]);
    ends[length] = number;
  }
  const rise = new Set<number>();
  for (let last = ends.at(-1); last !== undefined; last = previous.get(last)) rise.add(last);
  return rise;
}
