import { computed, signal, untracked } from '@angular/core';
import { ActionResult } from '../store/outcome';
import { ActionKey } from './action-types';

/** What a call has left behind. */
interface Trace<T> {
  readonly call: number;
  readonly key: unknown;
  readonly data: T;
}

/** Stands for every key. */
export const ALL = /* @__PURE__ */ Symbol();

/** What a status does to the calls with its key. */
export interface Controls {
  call(args: unknown[] | undefined): Promise<ActionResult<unknown>>;
  cancel(key: unknown): void;
  reset(key: unknown): void;
}

/** The signals of some calls. Those are numbered, so a slow old one never overwrites a newer one. */
export class ActionStatus {
  readonly handle: ActionKey<unknown>;
  readonly #pending = signal(0);
  readonly #error = signal<Trace<unknown> | undefined>(undefined);
  readonly #value = signal<Trace<unknown> | undefined>(undefined);
  #last: Trace<unknown[]> | undefined;
  #newestError = 0;

  constructor(controls: Controls, key: unknown) {
    // Each signal reaches this object through its closure, which keeps it alive for its readers.
    this.handle = {
      isLoading: computed(() => this.#pending() > 0),
      error: computed(() => this.#error()?.data),
      value: computed(() => this.#value()?.data),
      cancel: () => untracked(() => controls.cancel(key)),
      retry: () => controls.call(this.#last?.data),
      reset: () => untracked(() => controls.reset(key)),
    };
  }

  begin(call: number, key: unknown, args: unknown[]): void {
    this.#last = { call, key, data: args };
    this.#pending.update((count) => count + 1);
    this.#error.set(undefined);
  }

  /** `isStale` says that a newer call with the same key has already finished. */
  end(call: number, key: unknown, result: ActionResult<unknown>, isStale: boolean): void {
    this.#pending.update((count) => count - 1);
    if (result.status === 'success') {
      if (call > (this.#value()?.call ?? 0)) this.#value.set({ call, key, data: result.value });
      // Saving one row says nothing about another row's failure.
      if (call > this.#newestError && Object.is(key, this.#error()?.key))
        this.#error.set(undefined);
    } else if (result.status === 'error' && !isStale && call > this.#newestError) {
      this.#newestError = call;
      this.#error.set({ call, key, data: result.error });
    }
  }

  /** Forgets what the calls with a key have left behind. */
  forget(key: unknown): void {
    const keep = <T>(trace: Trace<T> | undefined): Trace<T> | undefined =>
      key === ALL || Object.is(key, trace?.key) ? undefined : trace;
    this.#last = keep(this.#last);
    this.#error.update(keep);
    this.#value.update(keep);
  }
}
