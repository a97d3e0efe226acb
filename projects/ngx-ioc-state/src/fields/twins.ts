import {
  changedKeys,
  childOf,
  define,
  Dictionary,
  isContainer,
  isPlainObject,
} from '../draft/values';
import { matchRows } from './match-rows';

function isTree(value: unknown): value is Dictionary {
  return isPlainObject(value) || (Array.isArray(value) && isContainer(value));
}

/** Symbol keys are left out, since those are the tags. */
function sameEntries(a: Dictionary, b: Dictionary): boolean {
  return !changedKeys(a, b).length && Object.keys(a).length === Object.keys(b).length;
}

function emptyLike(value: Dictionary): Dictionary {
  // An array is read and written by its keys here, like any object.
  return (Array.isArray(value) ? [] : {}) as Dictionary;
}

/**
 * Unfrozen copies of the rows in a value, kept by identity.
 *
 * Signal Forms follows each object in an array by a symbol that it writes on it. That would leave
 * tags in the state, and lose them when a mutation replaces a row, so forms get twins to write on instead.
 * Anything with no row in it is its own twin, so a `<select>` still finds its option.
 */
export class Twins {
  /** The latest twin of each row. It also stands for the row where that is, say, `selected`. */
  readonly #rows = new WeakMap<Dictionary, Dictionary>();
  readonly #originals = new WeakMap<Dictionary, Dictionary>();
  /** A tag that a row bore when the form handed it in. */
  readonly #tags = new WeakMap<Dictionary, unknown>();

  /** The twin of a value in state. `previous` is the twin that stood in its place before. */
  twinOf(
    value: unknown,
    previous?: unknown,
    isRow = false,
    ancestors = new Map<unknown, unknown>(),
  ): unknown {
    if (!isTree(value)) return value;
    const known = ancestors.get(value) ?? (isRow ? undefined : this.#rows.get(value));
    if (known) return known;
    if (this.#originalOfTwin(previous) === value || (previous === value && !isRow)) return previous;

    const twin = emptyLike(value);
    const isList = Array.isArray(value);
    const predecessors = isList ? this.#predecessorsOf(value, previous) : previous;
    ancestors.set(value, isRow ? twin : value);
    for (const [key, child] of Object.entries(value)) {
      define(twin, key, this.twinOf(child, childOf(predecessors, key), isList, ancestors));
    }
    ancestors.delete(value);
    if (!isRow && sameEntries(value, twin)) return value;

    this.#originals.set(twin, value);
    if (isRow) {
      // An edited row keeps its tags, and so its field keeps its focus and touched state. They
      // come only from its predecessor, so no two rows share one.
      for (const symbol of symbolsOf(previous)) twin[symbol] = childOf(previous, symbol);
      this.#rows.set(value, twin);
    }
    return twin;
  }

  /** The value for state that a twin, or a new object built around twins, stands for. */
  originalOf(value: unknown, seen = new Map<unknown, unknown>()): unknown {
    if (!isTree(value)) return value;
    if (seen.has(value)) return seen.get(value);
    const known = this.#originals.get(value);
    seen.set(value, known ?? value);

    const copy = emptyLike(value);
    for (const [key, child] of Object.entries(value))
      define(copy, key, this.originalOf(child, seen));
    const [symbol] = symbolsOf(value);
    const candidate = known ?? (symbol ? undefined : value);
    if (candidate && sameEntries(candidate, copy)) return candidate;

    if (symbol) this.#tags.set(copy, value[symbol]);
    if (known) {
      // A twin that was changed in place no longer stands for its original.
      this.#originals.delete(value);
      this.#rows.delete(known);
    }
    seen.set(value, copy);
    return copy;
  }

  #originalOfTwin(twin: unknown): unknown {
    // WeakMap.get accepts any value.
    return this.#originals.get(twin as Dictionary);
  }

  #predecessorsOf(rows: unknown[], previous: unknown): unknown[] {
    if (!Array.isArray(previous)) return [];
    const old = previous.map((twin) => this.#originalOfTwin(twin));
    const tagged = new Map<unknown, unknown>();
    previous.forEach((twin, index) => {
      for (const symbol of symbolsOf(twin)) tagged.set(twin[symbol], old[index]);
    });
    // A row that the form has edited is, for this purpose, still the row that it was.
    const kept = new Set(rows);
    const standIns = rows.map((row) => {
      const was = tagged.get(this.#tags.get(row as Dictionary));
      return was && !kept.has(was) ? was : row;
    });
    return matchRows(old, standIns).map((index) => previous[index]);
  }
}

function symbolsOf(value: unknown): symbol[] {
  return isTree(value) ? Object.getOwnPropertySymbols(value) : [];
}
