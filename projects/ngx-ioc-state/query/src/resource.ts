import {
  computed,
  DestroyRef,
  effect,
  ResourceStatus,
  signal,
  Signal,
  untracked,
} from '@angular/core';
import { IocStateError, ɵambientInjector } from 'ngx-ioc-state';
import { Entry } from './entry';
import { Address } from './entry-key';
import { errorFor } from './error-for';
import { QueryCache } from './query-cache';
import { QueryResourceOptions } from './query-types';

export type ArgsSource = () => readonly unknown[] | undefined;

/** An entry's address, what the arguments threw, or neither for a resource that is idle. */
interface Wanted extends Partial<Address> {
  readonly error?: Error;
}

interface View {
  readonly status: ResourceStatus;
  readonly value?: unknown;
  readonly error?: Error;
}

const IDLE: View = { status: 'idle' };
const BY_KEY = { equal: (a: Wanted, b: Wanted) => a.key === b.key && a.error === b.error };
const BY_FIELD = {
  equal: (a: View, b: View) => a.status === b.status && a.value === b.value && a.error === b.error,
};

/** Reads whichever entry its arguments stand for. Each signal is made when it is first asked for. */
export class EntryResource {
  readonly #keepPrevious: boolean;
  readonly #wanted: Signal<Wanted>;
  /** The entry that it is a reader of. It is `null` once the resource has ended. */
  readonly #joined = signal<Entry | undefined | null>(undefined);
  readonly #view = computed(() => this.#look(), BY_FIELD);
  readonly #signals: Record<string, Signal<unknown>> = {};
  #previous: { key: string; value: unknown; resets: number } | undefined;

  constructor(
    protected readonly cache: QueryCache,
    args: ArgsSource = () => [],
    {
      keepPrevious = false,
      refreshMs = 0,
      injector = ɵambientInjector(),
    }: QueryResourceOptions = {},
  ) {
    const { type, host, surroundings } = cache.query;
    // The query's own injector will not do: the reader would never leave.
    if (!injector) throw new IocStateError('NO_INJECTOR', `a resource of "${type}"`);
    if (typeof args !== 'function' || !(refreshMs >= 0)) {
      throw new IocStateError(
        'BAD_OPTION',
        `a resource of "${type}" needs a function, refreshMs >= 0`,
      );
    }
    this.#keepPrevious = keepPrevious;
    this.#wanted = computed((): Wanted => {
      try {
        const given = args();
        return given ? cache.addressOf(given) : {};
      } catch (cause) {
        return { error: errorFor(type, cause) };
      }
    }, BY_KEY);

    effect(
      () => {
        const { error } = this.#wanted();
        const entry = untracked(() => this.follow());
        if (error) host.committer.report(error);
        if (entry?.isDue()) untracked(() => entry.load());
        // It must see each value, also while nobody else looks.
        if (keepPrevious) this.#view();
      },
      { injector },
    );
    const stop = refreshMs && surroundings.every(refreshMs, () => this.#entry()?.poll(refreshMs));
    injector.get(DestroyRef).onDestroy(() => {
      if (stop) stop();
      untracked(() => this.#join(null));
    });
  }

  get value(): Signal<unknown> {
    return this.derive('value', () => this.#view().value);
  }

  get status(): Signal<unknown> {
    return this.derive('status', () => this.#view().status);
  }

  get error(): Signal<unknown> {
    return this.derive('error', () => this.#view().error);
  }

  get isLoading(): Signal<unknown> {
    return this.derive('isLoading', () => this.#view().status.endsWith('loading'));
  }

  get snapshot(): Signal<unknown> {
    return this.derive('snapshot', () => {
      const { status, value, error } = this.#view();
      return error ? { status, error } : { status, value };
    });
  }

  get hasValue(): Signal<unknown> {
    return this.derive('hasValue', () => this.#view().value !== undefined);
  }

  readonly reload = (): boolean => untracked(() => this.cache.mayStart && !!this.follow()?.load());

  /** Whether it still wants the entry that it has joined. Its effect may not have run since. */
  get isCurrent(): boolean {
    return !!this.#entry();
  }

  /** The key of the entry that it shows, tracked. */
  protected get key(): string | undefined {
    return this.#joined() === null || this.cache.hasEnded() ? undefined : this.#wanted().key;
  }

  protected derive(name: string, compute: () => unknown): Signal<unknown> {
    return (this.#signals[name] ??= computed(compute));
  }

  /** Joins the entry that it wants, if it has not yet, and gives it. */
  protected follow(): Entry | undefined {
    const { key } = this;
    if (key !== this.#joined()?.key) {
      const { args } = this.#wanted();
      this.#join(key === undefined ? undefined : this.cache.entryAt({ key, args: args! }));
    }
    return this.#entry();
  }

  #join(next: Entry | undefined | null): void {
    const last = this.#joined();
    this.#joined.set(next);
    last?.leave(this);
    next?.join(this);
  }

  #entry(): Entry | undefined {
    const joined = this.#joined();
    return joined && joined.key === this.key ? joined : undefined;
  }

  #look(): View {
    const { cache } = this;
    const { key } = this;
    if (key === undefined) {
      const error = this.#joined() !== null && this.#wanted().error;
      this.#previous = undefined;
      return error ? { status: 'error', error } : IDLE;
    }
    const own = this.#entry();
    // Before its effect has run, it shows what that will find.
    const entry = own ?? cache.entries.get(key);
    const isLoading = !!entry?.request() || (own ? own.isDue() : !entry?.isFresh);
    let value = cache.valueAt(key);
    if (this.#keepPrevious) value = this.#orPrevious(key, value, isLoading);
    if (isLoading) return { status: value === undefined ? 'loading' : 'reloading', value };

    const error = entry!.error();
    if (error) return { status: 'error', value, error };
    // One whose single row was removed has had its answer too.
    return value !== undefined || cache.query.store.get(key) ? { status: 'resolved', value } : IDLE;
  }

  /** The entry's value or, while it loads its first, the last that was shown. */
  #orPrevious(key: string, value: unknown, isLoading: boolean): unknown {
    const { cache } = this;
    const resets = cache.resets();
    const previous = this.#previous;
    if (value === undefined && isLoading && previous?.resets === resets && previous.key !== key) {
      // Its rows are live for as long as its entry is kept.
      return cache.valueAt(previous.key) ?? previous.value;
    }
    this.#previous = value === undefined ? undefined : { key, value, resets };
    return value;
  }
}
