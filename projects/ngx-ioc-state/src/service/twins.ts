import {
  changedKeys,
  childOf,
  define,
  Dictionary,
  isContainer,
  isPlainObject,
} from '../draft/values';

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
 * Signal Forms follows each object in an array by a symbol that it writes on it. That would throw
 * on frozen state, and change earlier states otherwise, so forms get twins to write on instead.
 * Anything with no row in it is its own twin, so a `<select>` still finds its option.
 */
export class Twins {
  readonly #twins = new WeakMap<Dictionary, Dictionary>();
  readonly #originals = new WeakMap<Dictionary, Dictionary>();
  /** The tags that a row bore when the form handed it in. */
  readonly #tags = new WeakMap<Dictionary, object>();

  /** The twin of a value in state. `previous` is the twin that stood in its place before. */
  twinOf(value: unknown, previous?: unknown, isRow = false): unknown {
    if (!isTree(value)) return value;
    const known = this.#twins.get(value);
    if (known && (known !== value || !isRow)) return known;

    const twin = emptyLike(value);
    const isList = Array.isArray(value);
    const predecessors = isList ? this.#matchRows(value, previous) : previous;
    // Entered before the children, which may lead back here.
    this.#twins.set(value, isRow ? twin : value);
    for (const [key, child] of Object.entries(value)) {
      define(twin, key, this.twinOf(child, childOf(predecessors, key), isList));
    }
    if (!isRow && sameEntries(value, twin)) return value;

    // An edited row keeps its tag, and so its field keeps its focus and touched state.
    Object.assign(twin, this.#tags.get(value) ?? tagsOf(previous));
    this.#twins.set(value, twin);
    this.#originals.set(twin, value);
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
    const tags = tagsOf(value);
    const candidate = known ?? (tags ? undefined : value);
    if (candidate && sameEntries(candidate, copy)) return candidate;

    if (tags) this.#tags.set(copy, tags);
    // A twin that was changed in place no longer stands for its original.
    if (known && this.#twins.get(known) === value) this.#twins.delete(known);
    seen.set(value, copy);
    return copy;
  }

  /** For each row that has no twin yet, the departed twin with its id or else its position. */
  #matchRows(rows: unknown[], previous: unknown): unknown[] {
    if (!Array.isArray(previous)) return [];
    const departed = new Set<unknown>(previous);
    for (const row of rows) if (isTree(row)) departed.delete(this.#twins.get(row));
    const byId = new Map([...departed].map((twin) => [childOf(twin, 'id'), twin]));

    return rows.map((row, index) => {
      const id = childOf(row, 'id');
      const match: unknown = id === undefined ? previous[index] : byId.get(id);
      return isTree(row) && !this.#twins.has(row) && departed.delete(match) ? match : undefined;
    });
  }
}

function tagsOf(value: unknown): object | undefined {
  const symbols = isTree(value) ? Object.getOwnPropertySymbols(value) : [];
  if (!symbols.length) return undefined;
  return Object.fromEntries(symbols.map((symbol) => [symbol, childOf(value, symbol)]));
}
