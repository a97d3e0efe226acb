import { setActiveConsumer } from '@angular/core/primitives/signals';
import { IocStateError } from '../errors';
import { Cause } from './commit';
import { Report } from './error-reporter';

const MAX_DEPTH = 100;
const MAX_CASCADE = 100_000;

interface Job {
  readonly run: () => void;
  readonly depth: number;
  readonly cause: Cause | undefined;
  next: Job | undefined;
}

/** Runs notifications first in, first out, and stops them from looping for ever. */
export class DeliveryQueue {
  /** The mutation or action on whose behalf code is running now. */
  cause: Cause | undefined;
  #first: Job | undefined;
  #last: Job | undefined;
  #pauses = 0;
  /** 1 while the app's own commit is delivered, 2 for the commits that it set off, and so on. */
  #depth = 0;
  #cascade = 0;
  #loop: IocStateError | undefined;

  readonly #report: Report;

  constructor(report: Report) {
    this.#report = report;
  }

  /** Attributes what runs from now on to `cause`, and gives the cause that it replaces. */
  attribute(cause: Cause | undefined): Cause | undefined {
    const outer = this.cause;
    this.cause = cause;
    return outer;
  }

  /** Runs a job now, or in its turn if a commit is open or other jobs are running. */
  push(run: () => void): void {
    const job: Job = { run, depth: this.#depth + 1, cause: this.cause, next: undefined };
    if (this.#first) this.#last!.next = job;
    else this.#first = job;
    this.#last = job;
    if (!this.#pauses) this.#drain();
  }

  pause(): void {
    this.#pauses++;
  }

  resume(): void {
    if (!--this.#pauses && this.#first) this.#drain();
  }

  /**
   * Whether another mutation may run. Once a loop is found none may, so the queue runs dry and
   * listeners still end on the current state.
   */
  admits(type: string): boolean {
    if (
      !this.#loop &&
      this.#depth > 1 &&
      (this.#depth > MAX_DEPTH || ++this.#cascade > MAX_CASCADE)
    ) {
      const types = [type];
      for (let link = this.cause; link; link = link.cause) types.unshift(link.mutation.type);
      this.#loop = new IocStateError('MUTATION_LOOP', [...new Set(types)].join(' -> '));
    }
    return !this.#loop;
  }

  #drain(): void {
    const { cause } = this;
    // Jobs run untracked. Nothing below throws, so this needs no `finally`.
    const consumer = setActiveConsumer(null);
    this.#pauses++;
    for (let job; (job = this.#first);) {
      this.#first = job.next;
      this.#depth = job.depth;
      this.cause = job.cause;
      try {
        job.run();
      } catch (error) {
        this.#report(error);
      }
    }
    const loop = this.#loop;
    this.cause = cause;
    this.#last = this.#loop = undefined;
    this.#depth = this.#cascade = 0;
    this.#pauses--;
    // Reported last, so that an ErrorHandler that writes to state is not refused too.
    if (loop) this.#report(loop);
    setActiveConsumer(consumer);
  }
}
