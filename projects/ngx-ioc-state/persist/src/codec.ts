// Rich values as JSON, and back. This spelling is permanent: see docs/stored-format.md.
import { IocStateError, ɵDictionary, ɵisContainer, ɵisObject } from 'ngx-ioc-state';
import { failure } from './failure';
import { MAX_DEPTH, tooDeep } from './limits';
import { Codec } from './persist-types';

export type Codecs = Readonly<Record<string, Codec>>;

/** `Date` itself takes much more, and guesses at it. */
const ISO_DATE = /^((?:[+-]\d\d)?\d{4}-\d\d-(\d\d))(T[\d:.]+(Z|[+-][\d:]+)?)?$/;

/**
 * A state as a value that `JSON.stringify` keeps whole. Parts that are plain JSON already are
 * shared, not copied. `label` names the state in errors, and `used` gets the codecs' names.
 */
export function encode(
  state: ɵDictionary,
  label: string,
  codecs: Codecs,
  used?: Set<string>,
): unknown {
  const ancestors: object[] = [];
  const path: (string | number)[] = [];

  const refuse = (what: string): never => {
    throw new IocStateError('UNSTORABLE_VALUE', `${label} has ${what} at ${path.join('.')}`);
  };

  const tag = ($ioc: string, value: unknown, depth: number): object => {
    if (depth > MAX_DEPTH) throw tooDeep(label);
    return { $ioc, value };
  };

  const child = (key: string | number, value: unknown, depth: number): unknown => {
    if (isJsonLeaf(value)) return value;
    path.push(key);
    const encoded = ɵisObject(value) ? object(value, depth) : primitive(value, depth);
    path.pop();
    return encoded;
  };

  const primitive = (value: unknown, depth: number): unknown => {
    const type = typeof value;
    if (type === 'function' || type === 'symbol') refuse(`a ${type}`);
    return tag(type, value === undefined ? value : value === 0 ? '-0' : String(value), depth);
  };

  const object = (value: object, depth: number): unknown => {
    if (ancestors.includes(value)) refuse('a cycle');
    if (depth > MAX_DEPTH) throw tooDeep(label);
    ancestors.push(value);
    const encoded = ɵisContainer(value) ? container(value, depth) : instance(value, depth);
    ancestors.pop();
    return encoded;
  };

  const instance = (value: object, depth: number): unknown => {
    for (const name in codecs) {
      let data: unknown;
      try {
        if (!codecs[name].is(value)) continue;
        data = codecs[name].encode(value);
      } catch (cause) {
        const problem = `${label} has a value at ${path.join('.')} for which the codec "${name}" threw`;
        throw failure('UNSTORABLE_VALUE', problem, cause);
      }
      used?.add(name);
      return { $ioc: 'Codec', name, value: child(name, data, depth + 1) };
    }
    // By name, which tells a subclass from a Date of another realm or of a fake clock.
    const name = value.constructor?.name;
    if (name !== 'Date') refuse(`an instance of ${name}`);
    return tag('Date', (value as Date).toJSON(), depth);
  };

  const container = (value: object, depth: number): unknown => {
    if (Array.isArray(value)) {
      let copy: unknown[] = value;
      for (let i = 0; i < value.length; i++) {
        const encoded = child(i, value[i], depth + 1);
        if (encoded !== value[i]) (copy === value ? (copy = [...value]) : copy)[i] = encoded;
      }
      return copy;
    }
    if (value instanceof Map) return tag('Map', object([...value], depth + 1), depth);
    if (value instanceof Set) return tag('Set', object([...value], depth + 1), depth);
    if ('$ioc' in value) return tag('Object', object(Object.entries(value), depth + 1), depth);

    // No other kind of container is left.
    const source = value as ɵDictionary;
    let copy = source;
    for (const key in source) {
      const item = source[key];
      const encoded = child(key, item, depth + 1);
      // The copy has each key as its own, so that even `__proto__` is a plain assignment.
      if (encoded !== item) (copy === source ? (copy = { ...source }) : copy)[key] = encoded;
    }
    return copy;
  };

  return object(state, 0);
}

/**
 * Turns freshly parsed JSON into the value that it spells, in place, or throws. With no `codecs`,
 * their data is left as it is.
 */
export function decode(root: unknown, label: string, codecs: Codecs | undefined): unknown {
  const path: (string | number)[] = [];

  const child = (key: string | number, json: object): unknown => {
    path.push(key);
    const value = visit(json);
    path.pop();
    return value;
  };

  const visit = (json: unknown): unknown => {
    if (!ɵisObject(json)) return json;
    if (Array.isArray(json)) {
      for (let i = 0; i < json.length; i++) if (ɵisObject(json[i])) json[i] = child(i, json[i]);
      return json;
    }
    // Parsed JSON holds no other kind of object, and has `__proto__`, if at all, as its own key.
    const object = json as ɵDictionary;
    if (object['$ioc'] !== undefined) {
      const value = visit(object['value']);
      return object['$ioc'] === 'Codec'
        ? revive(String(object['name']), value)
        : untag(object['$ioc'], value);
    }
    for (const key in object) {
      const item = object[key];
      if (ɵisObject(item)) object[key] = child(key, item);
    }
    return object;
  };

  let problem = 'is damaged';
  const revive = (name: string, data: unknown): unknown => {
    if (!codecs) return data;
    problem = `needs the codec "${name}"`;
    if (!Object.hasOwn(codecs, name)) throw new TypeError('`codecs` lacks it');
    const value: unknown = codecs[name].decode(data);
    problem = 'is damaged';
    return value;
  };

  try {
    return visit(root);
  } catch (cause) {
    throw failure('UNREADABLE_DATA', `${label} ${problem} at ${path.join('.')}`, cause);
  }
}

/** Lets a merge compare instances by what their codecs store. Instances are taken not to change. */
export function speller(codecs: Codecs): (value: unknown) => string | undefined {
  const spellings = new WeakMap<object, string>();
  return (value) => {
    if (!ɵisObject(value) || ɵisContainer(value)) return undefined;
    try {
      if (!spellings.has(value))
        spellings.set(value, JSON.stringify(encode({ value }, '', codecs)));
    } catch {
      // The save says what is wrong with it.
    }
    return spellings.get(value);
  };
}

function untag(type: unknown, value: unknown): unknown {
  if (type === 'undefined') return undefined;
  if (type === 'Date' && value === null) return new Date(NaN);
  if (typeof value === 'string') {
    if (type === 'Date') {
      const date = new Date(value);
      const [, day, ofMonth] = ISO_DATE.exec(value) ?? [];
      const exists = +ofMonth < 29 || new Date(day).getUTCDate() === +ofMonth;
      if (exists && !isNaN(date.getTime())) return date;
    }
    if (type === 'bigint' && /^-?\d+$/.test(value)) return BigInt(value);
    if (type === 'number' && /^(NaN|-?Infinity|-0)$/.test(value)) return Number(value);
  } else if (Array.isArray(value)) {
    if (type === 'Set') return new Set(value);
    if (value.every((entry) => Array.isArray(entry) && entry.length === 2)) {
      if (type === 'Map') return new Map(value);
      if (type === 'Object') return Object.fromEntries(value);
    }
  }
  throw new TypeError(`a value tagged "${type}" is not valid`);
}

function isJsonLeaf(value: unknown): boolean {
  return typeof value === 'number'
    ? isFinite(value) && !Object.is(value, -0)
    : typeof value === 'string' || typeof value === 'boolean' || value === null;
}
