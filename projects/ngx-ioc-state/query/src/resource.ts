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
import { QueryCache } from './query-cache';
import { QueryResource, QueryResourceOptions, Snapshot } from './query-types';

/** Several readers may poll one entry. Timers are late and early by less than the rest. */
const POLL_SHARE = 0.9;

export type ArgsSource = () => readonly unknown[] | undefined;

export interface Reading {
  readonly resource: QueryResource<unknown>;
  /** The entry that the arguments stand for now. */
  address(): Address | undefined;
  /** Begins to read that entry, if the resource's effect has not yet, and gives it. */
  follow(): Entry | undefined;
}

/** A reader of whichever entry `args` stands for. */
export function read(
  cache: QueryCache,
  args: ArgsSource = () => [],
  { keepPrevious, refreshMs = 0, injector = ɵambientInjector() }: QueryResourceOptions = {},
): Reading {
  const { type, store, surroundings } = cache.query;
  // The query's own injector will not do: a reader that ended with it would read for ever.
  if (!injector) throw new IocStateError('NO_INJECTOR', `a resource of "${type}"`);
  if (typeof args !== 'function' || !(refreshMs >= 0)) {
    throw new IocStateError(
      'BAD_OPTION',
      `a resource of "${type}" needs a function, refreshMs >= 0`,
    );
  }

  /** `null` once the resource has ended. */
  const joined = signal<Entry | undefined | null>(undefined);
  const hasEnded = computed(() => joined() === null || cache.hasEnded());
  const wanted = computed(
    (): Address | Error | undefined => {
      try {
        const given = hasEnded() ? undefined : args();
        return given && cache.addressOf(given);
      } catch (cause) {
        return cause instanceof Error ? cause : new Error(String(cause), { cause });
      }
    },
    { equal: (a, b) => a === b || (isAddress(a) && isAddress(b) && a.key === b.key) },
  );
  const address = (): Address | undefined => {
    const target = wanted();
    return isAddress(target) ? target : undefined;
  };
  /** The joined entry, unless the arguments have moved on. */
  const entry = (): Entry | undefined => {
    const own = joined();
    return own && own.key === address()?.key ? own : undefined;
  };
  const isCurrent = (): boolean => !!entry();

  const isLoading = computed(() => {
    const own = entry();
    if (own) return !!own.request() || own.isDue();
    const key = address()?.key;
    // What the effect is about to find.
    const next = key === undefined ? undefined : cache.entries.get(key);
    return key !== undefined && (!next?.isFresh || !!next.request());
  });
  const ownValue = (): unknown => {
    const target = address();
    return target && cache.valueAt(target.key);
  };
  const value = computed(keepPrevious ? orPrevious(cache, address, isLoading) : ownValue);
  const error = computed(() => {
    const target = wanted();
    return target instanceof Error ? target : entry()?.error();
  });
  const status = computed((): ResourceStatus => {
    if (isLoading()) return value() === undefined ? 'loading' : 'reloading';
    const target = address();
    return error() ? 'error' : target && store.get(target.key) ? 'resolved' : 'idle';
  });
  const hasValue = computed(() => value() !== undefined);

  const join = (next: Entry | undefined | null): void => {
    const last = joined();
    joined.set(next);
    last?.leave(isCurrent);
    next?.join(isCurrent);
  };
  const follow = (): Entry | undefined => {
    const target = address();
    if (!hasEnded() && target?.key !== joined()?.key) join(target && cache.entryAt(target));
    return entry();
  };
  effect(
    () => {
      const target = wanted();
      const own = untracked(follow);
      if (target instanceof Error) cache.query.host.committer.report(target);
      if (own?.isDue()) untracked(() => own.load());
    },
    { injector },
  );
  // It must see each value, also while nobody else looks.
  if (keepPrevious) effect(() => void value(), { injector });

  const poll = (): void => {
    const own = entry();
    const now = Date.now();
    if (!own || own.request() || !surroundings.isVisible) return;
    if (Math.abs(now - own.polled) < refreshMs * POLL_SHARE) return;
    own.polled = now;
    own.load();
  };
  const stop = refreshMs ? surroundings.every(refreshMs, poll) : undefined;
  injector.get(DestroyRef).onDestroy(() => {
    stop?.();
    untracked(() => join(null));
  });

  const resource = {
    value,
    status,
    error,
    isLoading,
    // The status says which shape it has.
    snapshot: computed(
      () =>
        (status() === 'error'
          ? { status: 'error', error: error() }
          : { status: status(), value: value() }) as Snapshot<unknown, unknown>,
    ),
    hasValue: () => hasValue(),
    reload: () => untracked(() => cache.mayStart && !!follow()?.load()),
    // `hasValue` is a type guard, which no function can be inferred to be.
  } as QueryResource<unknown>;
  return { resource, address, follow };
}

function isAddress(target: Address | Error | undefined): target is Address {
  return !!target && !(target instanceof Error);
}

/** The entry's value or, while it loads its first, the last that was shown. */
function orPrevious(
  cache: QueryCache,
  address: () => Address | undefined,
  isLoading: Signal<boolean>,
): () => unknown {
  let last: { key: string; value: unknown; resets: number } | undefined;
  return () => {
    const key = address()?.key;
    const resets = cache.resets();
    const value = key === undefined ? undefined : cache.valueAt(key);
    if (value !== undefined) return (last = { key: key!, value, resets }).value;
    if (!isLoading() || last?.key === key || last?.resets !== resets) last = undefined;
    // Its rows are live for as long as its entry is kept.
    return last && (cache.valueAt(last.key) ?? last.value);
  };
}
