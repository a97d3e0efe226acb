import { DraftNode, nodeOf } from './draft-node';
import { Drafts, DraftScope } from './draft-scope';

/** A value that is writable in place, and gives a new value with those writes. */
export class Draft<T extends object> {
  readonly proxy: T;
  readonly #root: DraftNode;
  readonly #drafts: Drafts;
  readonly #stateName: string;
  #scope: DraftScope;

  constructor(value: T, drafts: Drafts, stateName: string, isState = true) {
    this.#drafts = drafts;
    this.#stateName = stateName;
    this.#scope = new DraftScope(drafts, stateName);
    this.#root = new DraftNode(this.#scope, value, false, isState);
    // Here and below: a draft and its results have the type of the value that they stand for.
    this.proxy = this.#root.proxy as T;
    drafts.open++;
  }

  /** Whether the mutation's variables may hold a part of the value, other than `proxy`. */
  get isHeld(): boolean {
    return this.#scope.isHeld;
  }

  /** Every write so far, as plain data. */
  snapshot(): T {
    return this.#scope.plain(this.proxy);
  }

  /** Like `snapshot`, but ends all drafts except `proxy`, so that the next one starts afresh. */
  settle(): T {
    const value = this.#scope.end(this.#root, true);
    this.#root.scope = this.#scope = new DraftScope(this.#drafts, this.#stateName);
    return value as T;
  }

  close(): T {
    const value = this.#scope.end(this.#root, false);
    if (!--this.#drafts.open) this.#drafts.originals = undefined;
    return value as T;
  }
}

/**
 * A draft as plain data, with every write so far. A part that is untouched is the very object
 * that the state holds. Anything that is no draft comes back as it is.
 *
 * @example
 * this.draft.items = this.draft.items.filter((row) => current(row) !== item);
 */
export function current<T>(value: T): T {
  return nodeOf(value)?.scope.plain(value) ?? value;
}

/**
 * `T` without `readonly`, at any depth. Functions and the built-in instances stay as they are.
 *
 * @example
 * type Tags = Writable<{ readonly tags: readonly string[] }>; // { tags: string[] }
 */
export type Writable<T> =
  T extends ReadonlyMap<infer Key, infer Value>
    ? Map<Key, Writable<Value>>
    : T extends ReadonlySet<infer Member>
      ? Set<Writable<Member>>
      : T extends readonly unknown[]
        ? { -readonly [K in keyof T]: Writable<T[K]> }
        : T extends ((...args: never[]) => unknown) | Date | RegExp | Promise<unknown>
          ? T
          : T extends object
            ? // Only a class with private members is more than its mapped self.
              { [K in keyof T]: T[K] } extends T
              ? { -readonly [K in keyof T]: Writable<T[K]> }
              : T
            : T;

/**
 * Lifts `readonly` from a draft's type, at any depth. It does nothing at run time.
 *
 * @example
 * @Mutation() tag(name: string) { writable(this.draft).tags.push(name); }
 */
export function writable<T>(draft: T): Writable<T> {
  // Every container that is read from a draft is itself a draft.
  return draft as Writable<T>;
}
