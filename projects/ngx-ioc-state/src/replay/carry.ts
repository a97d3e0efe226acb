import { Dictionary, isContainer, isObject, isPlainObject } from '../draft/values';
import { NamedState } from '../store/named-state';
import { defaultId, Entries, entriesOf, fromEntries, IdOf, isList, unmoved } from './entries';
import { equal, kindOf, Spell } from './equal';
import { share } from './share';

const ABSENT = /* @__PURE__ */ Symbol();
const NONE: Entries = /* @__PURE__ */ new Map();

export interface CarryOptions {
  /** Leaves out an edit that could only win whole, since that would bring along data of `before`. */
  readonly alone?: boolean;
  /** Takes an item that stands in another's place for that one, with a new id. */
  readonly renames?: boolean;
  /** Without it, an instance equals only itself. */
  readonly spell?: Spell;
  /** Tells the rows of three arrays apart, where they have no ids. Otherwise values do. */
  readonly align?: (old: unknown[], next: unknown[], mine: unknown[]) => Entries[] | undefined;
}

/** How the rows under one of a state's keys are told apart. */
export function rowIdOf(state: NamedState, key: unknown): IdOf {
  for (const hooks of state.hooks?.keys() ?? []) {
    // A state is a plain object.
    const idOf = hooks.idsOf?.(key as PropertyKey);
    if (idOf) return idOf;
  }
  return defaultId;
}

/**
 * `target`, with the difference from `before` to `after` applied: by key, by member, and in arrays
 * by id or else by value. Parts of `target` that this leaves equal keep their identity.
 *
 * A removal wins over an edit of the same row. Where a mix would be nonsense, `after` wins whole.
 */
export function carry(
  state: NamedState,
  before: Dictionary,
  after: Dictionary,
  target: Dictionary,
  { alone, renames, spell, align }: CarryOptions = {},
): Dictionary {
  const path = new Set<object>();
  const whole = (old: unknown, next: unknown, mine: unknown): unknown =>
    alone && areAlike(old, next) ? mine : share(mine, next);

  const merge = (old: unknown, next: unknown, mine: unknown, idOf: IdOf = defaultId): unknown => {
    if (equal(old, next, spell) || equal(next, mine, spell)) return mine;
    // A form knows the row that it wrote by its identity.
    if (align && old === mine) return next;
    if (!areAlike(next, mine) || path.has(next)) return whole(old, next, mine);
    // Both may have begun one list. Numbers there are more likely a tuple than two adds.
    const isNew = old === ABSENT && !hasNumbers(next);
    if (!isNew && !areAlike(next, old)) return share(mine, next);
    path.add(next);
    // `areAlike` has checked all three.
    const merged = mergeContainers(isNew ? undefined : (old as object), next, mine as object, idOf);
    path.delete(next);
    return merged;
  };

  const mergeContainers = (
    old: object | undefined,
    next: object,
    mine: object,
    idOf: IdOf,
    isRoot = false,
  ): unknown => {
    let aligned: Entries[] | undefined;
    if (Array.isArray(next) && Array.isArray(old) && Array.isArray(mine)) {
      const inPlace = (row: unknown, index: number): boolean =>
        [old[index], mine[index]].every((other) => other === row || haveOneId(row, other, idOf));
      // The usual case needs no look-ups: rows were edited, and none came, went or moved.
      if (old.length === next.length && mine.length === next.length && next.every(inPlace)) {
        const rows = mine.map((row, index) => merge(old[index], next[index], row));
        return rows.some((row, index) => row !== mine[index]) ? rows : mine;
      }
      const isNameless = (row: unknown): boolean => isObject(row) && idOf(row) === undefined;
      if (align && [...old, ...next, ...mine].every(isNameless)) aligned = align(old, next, mine);
    }

    const [from, to, onto] =
      aligned ?? [old, next, mine].map((each) => (each ? entriesOf(each, idOf, spell) : NONE));
    if (Array.isArray(next) && replacedOneItem(from, to, onto, idOf)) {
      return whole(old, next, mine);
    }

    const newKeys = renames && isList(next) ? renamed(from, to, onto) : undefined;
    const keys = newKeys ? [...onto.keys()] : order(from, to, onto, isList(next));
    const entries = keys.map((key): [unknown, unknown] => {
      if (newKeys?.has(key)) {
        const newKey = newKeys.get(key);
        const [was, row, own] = [from.get(key), to.get(newKey), onto.get(key)];
        const isRow =
          isPlainObject(was) && isPlainObject(row) && isPlainObject(own) && idOf(row) === newKey;
        return [newKey, isRow && was !== own ? mergeContainers(was, row, own, defaultId) : row];
      }
      if (!to.has(key) || !onto.has(key)) return [key, (to.has(key) ? to : onto).get(key)];
      const base = from.has(key) ? from.get(key) : ABSENT;
      const childId = isRoot ? rowIdOf(state, key) : undefined;
      return [key, merge(base, to.get(key), onto.get(key), childId)];
    });
    const isTuple = hasNumbers(next) && from.size === to.size && from.size === onto.size;
    if (isTuple && entries.length !== to.size) return whole(old, next, mine);

    let index = 0;
    let same = entries.length === onto.size;
    onto.forEach((value, key) => {
      same &&= Object.is(key, entries[index][0]) && Object.is(value, entries[index++][1]);
    });
    return same ? mine : fromEntries(mine, entries);
  };

  // Plain objects merge into a plain object.
  return mergeContainers(before, after, target, defaultId, true) as Dictionary;
}

/** Containers of one kind, and not two different things that happen to be in one place. */
function areAlike(a: unknown, b: unknown): a is object {
  if (!isContainer(a) || !isContainer(b) || kindOf(a) !== kindOf(b)) return false;
  const ids = [defaultId(a), defaultId(b)];
  return ids[0] === ids[1] || ids.includes(undefined);
}

function haveOneId(a: unknown, b: unknown, idOf: IdOf): boolean {
  const id = idOf(a);
  return id !== undefined && id === idOf(b);
}

function hasNumbers(value: object): boolean {
  return Array.isArray(value) && typeof value[0] === 'number';
}

/** Whether both sides have put something else in the place of one item that has no id. */
function replacedOneItem(from: Entries, to: Entries, onto: Entries, idOf: IdOf): boolean {
  const some = (entries: Entries, a: Entries, b: Entries): boolean =>
    [...entries].some(([key, item]) => !a.has(key) && !b.has(key) && idOf(item) === undefined);
  return some(from, to, onto) && some(to, from, onto) && some(onto, from, to);
}

/** From each old key to the new one in its place, if the keys of `to` differ in nothing else. */
function renamed(from: Entries, to: Entries, onto: Entries): Entries | undefined {
  if (from.size !== to.size) return undefined;
  const keys = to.keys();
  const newKeys = new Map<unknown, unknown>();
  for (const old of from.keys()) {
    const key = keys.next().value;
    if (key === old) continue;
    if (to.has(old) || !onto.has(old) || from.has(key) || onto.has(key)) return undefined;
    newKeys.set(old, key);
  }
  return newKeys;
}

/** The keys that survive. What `to` added or moved goes before the next key that nobody moved. */
function order(from: Entries, to: Entries, onto: Entries, list: boolean): unknown[] {
  const stayed = unmoved(from, to);
  const anchors = unmoved(from, onto);
  const placed = new Set<unknown>();
  const ahead = new Map<unknown, unknown[]>();
  let waiting: unknown[] = [];
  to.forEach((value, key) => {
    const survives = from.has(key)
      ? // A value that one side removed and the other set is back, unless it is a row.
        onto.has(key) || (!list && !isObject(value) && !Object.is(value, from.get(key)))
      : !onto.has(key);
    if (!survives) return;
    if (!stayed.has(key) || !onto.has(key)) {
      placed.add(key);
      waiting.push(key);
    } else if (waiting.length && anchors.has(key)) {
      ahead.set(key, waiting);
      waiting = [];
    }
  });

  const keys: unknown[] = [];
  for (const key of onto.keys()) {
    ahead.get(key)?.forEach((added) => keys.push(added));
    if (!placed.has(key) && (to.has(key) || !from.has(key))) keys.push(key);
  }
  return keys.concat(waiting);
}
