import { computed, signal } from '@angular/core';
import { ActionResult } from '../store/outcome';

/** An action's signals. Calls are numbered, so that a slow old one never overwrites a newer one. */
export class ActionStatus {
  private readonly pending = signal(0);
  readonly isLoading = computed(() => this.pending() > 0);
  readonly error = signal<unknown>(undefined);
  readonly value = signal<unknown>(undefined);
  private calls = 0;
  private valueCall = 0;
  private errorCall = 0;
  private errorKey: unknown;

  /** Gives the new call its number. */
  begin(): number {
    this.pending.update((count) => count + 1);
    this.error.set(undefined);
    return ++this.calls;
  }

  /** `isStale` says that a newer call with the same key has already finished. */
  end(call: number, key: unknown, result: ActionResult<unknown>, isStale: boolean): void {
    this.pending.update((count) => count - 1);
    if (result.status === 'success') {
      if (call > this.valueCall) {
        this.valueCall = call;
        this.value.set(result.value);
      }
      // Saving one row says nothing about another row's failure.
      if (call > this.errorCall && Object.is(key, this.errorKey)) this.error.set(undefined);
    } else if (result.status === 'error' && !isStale && call > this.errorCall) {
      this.errorCall = call;
      this.errorKey = key;
      this.error.set(result.error);
    }
  }
}
