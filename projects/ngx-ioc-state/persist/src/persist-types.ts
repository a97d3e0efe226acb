import { Signal } from '@angular/core';
import { InjectorOption, IocStateError } from 'ngx-ioc-state';

/**
 * Somewhere to keep strings. Each method may return its result or a promise of it, and may throw
 * or reject.
 *
 * @example
 * const texts = new Map<string, string>();
 * const storage: PersistStorage = {
 *   getItem: (key) => texts.get(key),
 *   setItem: (key, text) => texts.set(key, text),
 *   removeItem: (key) => texts.delete(key),
 * };
 */
export interface PersistStorage {
  /** `null` or `undefined` means that nothing is stored. A read that fails must throw instead. */
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
}

/**
 * Turns the data of one version into that of the next.
 *
 * @example
 * const renameLines: Migration = (old: { lines: string[] }) => ({ items: old.lines });
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the old type has left the code
export type Migration = (old: any) => object;

/**
 * How the instances of one class are stored.
 *
 * @example
 * const money: Codec<Money, number> = {
 *   is: (value) => value instanceof Money,
 *   encode: (value) => value.cents,
 *   decode: (cents) => new Money(cents),
 * };
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that any codec fits a record of them
export interface Codec<T = any, Data = any> {
  /** It is asked about each object that is no plain object, array, `Map` or `Set`. */
  is(value: unknown): boolean;
  /** Gives anything that can be stored, other instances included. */
  encode(value: T): Data;
  decode(data: Data): T;
}

/**
 * The options of {@link persist}.
 *
 * @example
 * persist(this, { keys: ['items'], version: 2, migrations: { 2: (old) => ({ items: old.lines }) } });
 */
export interface PersistOptions<S> extends InjectorOption {
  /** The keys to save. The default is all. */
  keys?: readonly (keyof S & string)[];
  /** Lets instances be stored. Each codec's name is in the stored text, so it must not change. */
  codecs?: Readonly<Record<string, Codec>>;
  /** The version of the data's shape: a whole number from 1, the default. */
  version?: number;
  /** Each under the version that it leads to. */
  migrations?: Readonly<Record<number, Migration>>;
  /** Returns the data or throws. It runs after migrations, with new defaults filled in. */
  validate?: (stored: Partial<S>) => object;
  /** The keys whose values are never mixed: if two tabs change one, one tab's value wins whole. */
  atomic?: readonly (keyof S & string)[];
  /**
   * The storage key. The default is `ioc:<name>`; a scoped service must give one. A function is
   * tracked like a `computed`, and while it gives `undefined` nothing is read or saved.
   */
  key?: string | (() => string | undefined);
  /** What `resetOn` does with the stored copy. The default is `'remove'`. */
  onReset?: 'remove' | 'keep';
  /** Whether to follow what other tabs save. The default is `true`. */
  sync?: boolean;
  /** The default is `'local'`. With `null`, the keys only take part in snapshots. */
  storage?: 'local' | 'session' | PersistStorage | null;
}

/**
 * A state's saved copy. Its promises never reject: a failure shows in `error`.
 *
 * @example
 * const saved: Persisted = persist(notes);
 * await saved.flush();
 * if (saved.error()) alert('Your notes could not be saved.');
 */
export interface Persisted {
  /** Whether the first read has ended, well or not. */
  readonly ready: Signal<boolean>;
  /** The last failure, until all is saved again. */
  readonly error: Signal<IocStateError | undefined>;
  /** Resolves once `ready` is true. */
  whenReady(): Promise<void>;
  /** Saves unsaved changes now. */
  flush(): Promise<void>;
  /** Removes the saved copy, not its backups. The state stays as it is, and its next change is saved again. */
  clear(): Promise<void>;
}
