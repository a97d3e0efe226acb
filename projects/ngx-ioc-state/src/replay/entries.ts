import { childOf, isKeyed, isObject, isPlainObject } from '../draft/values';
import { Spell } from './equal';

/** Gives a row's id, or `undefined` if it has none. It never throws. */
export type IdOf = (row: unknown) => unknown;

/** Any container as ordered keys and values, so that one merge serves them all. */
export type Entries = ReadonlyMap<unknown, unknown>;

export function defaultId(row: unknown): unknown {
  const id = isPlainObject(row) ? row['id'] : undefined;
  return typeof id === 'string' || typeof id === 'number' ? id : undefined;
}

export function isList(value: unknown): value is unknown[] | Set<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

/** A list's items go by their ids or else their values. One that is repeated is numbered. */
export function entriesOf(container: object, idOf: IdOf, spell?: Spell): Entries {
  if (container instanceof Map) return container;
  if (!isList(container)) {
    return new Map(Reflect.ownKeys(container).map((key) => [key, childOf(container, key)]));
  }
  const entries = new Map<unknown, unknown>();
  const repeats = new Map<unknown, number>();
  for (const item of container) {
    let key = idOf(item) ?? keyByValue(item, spell);
    if (entries.has(key)) {
      const count = (repeats.get(key) ?? 0) + 1;
      repeats.set(key, count);
      key = `\0${count} ${typeof key} ${String(key)}`;
    }
    entries.set(key, item);
  }
  return entries;
}

export function fromEntries(model: object, entries: [unknown, unknown][]): object {
  if (model instanceof Map) return new Map(entries);
  if (!isList(model)) {
    return Object.setPrototypeOf(Object.fromEntries(entries), Object.getPrototypeOf(model));
  }
  const items = entries.map(([, item]) => item);
  return model instanceof Set ? new Set(items) : items;
}

export function keyByValue(item: unknown, spell?: Spell): unknown {
  if (!isObject(item)) return `\0${typeof item} ${String(item)}`;
  // `value` has been through `toJSON`; its parent still has the instance.
  function asJson(this: Record<string, unknown>, key: string, value: unknown): unknown {
    if (typeof value === 'bigint') return `${value}n`;
    return spell?.(this[key]) ?? (isKeyed(value) ? [...value] : value);
  }
  try {
    return `\0${JSON.stringify(item, asJson)}`;
  } catch {
    // A cycle has no spelling.
    return item;
  }
}

/** The most keys of `after` that keep the order which they have in `before`. The others moved. */
export function unmoved(before: Entries, after: Entries): Set<unknown> {
  interface Run {
    readonly key: unknown;
    readonly position: number;
    readonly previous: Run | undefined;
  }
  const positions = new Map<unknown, number>();
  for (const key of before.keys()) positions.set(key, positions.size);

  // For each length, the rising run of positions that ends lowest.
  const runs: Run[] = [];
  for (const key of after.keys()) {
    const position = positions.get(key);
    if (position === undefined) continue;
    let high = runs.length;
    // With nothing moved, each key extends the longest run, and there is no search.
    let low = high && runs[high - 1].position < position ? high : 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (runs[middle].position < position) low = middle + 1;
      else high = middle;
    }
    runs[low] = { key, position, previous: runs[low - 1] };
  }
  const keys = new Set<unknown>();
  for (let run = runs.at(-1); run; run = run.previous) keys.add(run.key);
  return keys;
}
