import { childOf, define, isContainer, isPlainObject } from '../state/values';

/**
 * `next`, with each part that equals the same part of `old` replaced by that part. A replay
 * rebuilds all that its mutations touch; this keeps readers of the unaffected parts asleep.
 */
export function share<T>(old: unknown, next: T, path = new Set<unknown>()): T {
  if (old === next || !isContainer(old) || !isContainer(next) || path.has(next)) return next;
  if (Object.getPrototypeOf(old) !== Object.getPrototypeOf(next)) return next;

  path.add(next);
  const oldEntries = entriesOf(old);
  const nextEntries = entriesOf(next);
  let equal = oldEntries.length === nextEntries.length;
  let reused = false;
  const entries = nextEntries.map(([key, value], index): [unknown, unknown] => {
    const counterpart = old instanceof Map ? old.get(key) : childOf(old, key as PropertyKey);
    const shared = next instanceof Set ? value : share(counterpart, value, path);
    equal &&= Object.is(key, oldEntries[index][0]) && Object.is(shared, oldEntries[index][1]);
    reused ||= shared !== value;
    return [key, shared];
  });
  path.delete(next);

  // Both have the same prototype, so either is a T.
  return (equal ? old : reused ? rebuild(next, entries) : next) as T;
}

function entriesOf(value: object): [unknown, unknown][] {
  if (isPlainObject(value)) return Object.entries(value);
  return value instanceof Set
    ? [...value].map((item, i) => [i, item])
    : [...(value as []).entries()];
}

function rebuild(model: object, entries: [unknown, unknown][]): object {
  if (model instanceof Map) return new Map(entries);
  if (Array.isArray(model)) return entries.map(([, value]) => value);
  const copy = Object.create(Object.getPrototypeOf(model));
  for (const [key, value] of entries) define(copy, key as string, value);
  return copy;
}
