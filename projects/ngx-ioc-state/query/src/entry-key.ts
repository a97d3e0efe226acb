import { IocStateError, ɵisContainer, ɵisObject, ɵisPlainObject } from 'ngx-ioc-state';

/** Deeper than this, an argument is taken for a cycle. */
const MAX_DEPTH = 100;

/** Which entry some arguments stand for. */
export interface Address {
  /** Equal arguments have equal keys, and leading arguments give the start of the key. */
  readonly key: string;
  /** A copy, so that the caller's objects may change and are not frozen. */
  readonly args: readonly unknown[];
}

export function addressOf(type: string, given: readonly unknown[]): Address {
  const copy = (value: unknown, depth: number): unknown => {
    if (!ɵisObject(value) && !['function', 'symbol'].includes(typeof value)) return value;
    if (value instanceof Date) return new Date(value);
    if (depth < MAX_DEPTH && ɵisContainer(value)) {
      if (Array.isArray(value)) return Array.from(value, (item) => copy(item, depth + 1));
      if (ɵisPlainObject(value)) {
        return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, copy(v, depth + 1)]));
      }
    }
    throw new IocStateError('BAD_OPTION', `an argument of "${type}" is not plain data or a Date`);
  };
  const args = given.map((arg) => copy(arg, 0));
  return { key: keyOf(args), args };
}

/** An optional argument is the same left out or `undefined`, and so is an optional key. */
export function keyOf(args: readonly unknown[]): string {
  return spellAll(args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1));
}

function spellAll(items: readonly unknown[]): string {
  return items.map((item) => `${spell(item)},`).join('');
}

function spell(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof Date) return `Date(${+value})`;
  if (Array.isArray(value)) return `[${spellAll(value)}]`;
  if (!ɵisPlainObject(value)) return typeof value === 'bigint' ? `${value}n` : String(value);
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  return `{${spellAll(keys.sort().flatMap((key) => [key, value[key]]))}}`;
}
