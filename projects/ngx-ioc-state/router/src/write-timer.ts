import { inject, PendingTasks } from '@angular/core';

/** Calls `work` once for a burst of requests, and keeps the application unstable until then. */
export class WriteTimer {
  readonly #pendingTasks = inject(PendingTasks);
  readonly #work: () => void;
  #cancelDelay: (() => void) | undefined;
  #isQueued = false;

  constructor(work: () => void) {
    this.#work = work;
  }

  /** Whether a request was made in this very tick. */
  get isQueued(): boolean {
    return this.#isQueued;
  }

  soon(): void {
    if (this.#isQueued) return;
    this.#isQueued = true;
    const done = this.#pendingTasks.add();
    queueMicrotask(() => {
      this.#isQueued = false;
      this.#work();
      done();
    });
  }

  /** Calls `elapsed` after a delay, in place of an earlier such call. */
  delay(ms: number, elapsed: () => void): void {
    const done = this.#pendingTasks.add();
    this.cancelDelay();
    const timer = setTimeout(() => (elapsed(), this.cancelDelay()), ms);
    this.#cancelDelay = () => (clearTimeout(timer), done());
  }

  /** Says whether there was one. */
  cancelDelay(): boolean {
    const cancel = this.#cancelDelay;
    this.#cancelDelay = undefined;
    cancel?.();
    return !!cancel;
  }
}
