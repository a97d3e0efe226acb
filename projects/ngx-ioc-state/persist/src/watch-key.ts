import { computed, effect, Injector, Signal, untracked } from '@angular/core';
import { createWatch } from '@angular/core/primitives/signals';
import { IocStateError } from 'ngx-ioc-state';
import { failure } from './failure';

/** What the option `key` gives now. A function that throws, or gives no key, gives an error. */
export type Wanted = Signal<string | undefined | IocStateError>;

export function wantedKey(key: string | (() => unknown), name: string): Wanted {
  return computed(() => {
    try {
      const given = (typeof key === 'function' ? key() : key) ?? undefined;
      if (given === undefined || (given && typeof given === 'string')) return given;
      throw new TypeError('it gave neither a key nor undefined');
    } catch (cause) {
      return failure('BAD_OPTION', `The key function of persist "${name}" failed`, cause);
    }
  });
}

/** Calls `check` when the key may have changed, until the result is called. */
export function watchKey(wanted: Wanted, injector: Injector, check: () => void): () => void {
  const follow = (): void => {
    wanted();
    untracked(check);
  };
  // The microtask comes before any answer to the last user's requests.
  const watch = createWatch(follow, () => queueMicrotask(() => watch.run()), true);
  watch.notify();
  // The effect comes before a template, when the key follows an input.
  const ref = effect(follow, { injector, manualCleanup: true });
  return () => {
    watch.destroy();
    ref.destroy();
  };
}
