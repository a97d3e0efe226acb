import { untracked } from '@angular/core';
import { ɵisThenable } from 'ngx-ioc-state';

/**
 * Work that yields the result of each storage call. Unlike an async function it waits only for a
 * promise, so one code path serves both kinds of storage, and a closing page is not kept waiting.
 */
export type Steps<T = void> = Generator<unknown, T, unknown>;

/** How long a storage may take over one call before that shows as an error. */
const OVERDUE_MS = 10_000;

export interface JobsHost {
  later(work: () => void, ms: number): ReturnType<typeof setTimeout>;
  /** A call has had no answer. It is still waited for, since a later one must not overtake it. */
  overdue(): void;
  idle(): void;
}

interface Job {
  readonly start: () => Steps;
  readonly waiters: (() => void)[];
}

/** Runs work on a storage, one job at a time. Its promises never reject, and never hang. */
export class Jobs {
  /** The first is running. */
  private readonly list: Job[] = [];
  private isOverdue = false;

  constructor(
    private readonly failed: (error: unknown) => void,
    private readonly host?: JobsHost,
  ) {}

  get busy(): boolean {
    return this.list.length > 0;
  }

  /** A job that is last in line, and has not begun, is not added again. */
  add(start: () => Steps): Promise<void> {
    const { list } = this;
    return new Promise((resolve) => {
      if (this.isOverdue) resolve();
      const last = list.at(-1);
      if (list.length > 1 && last!.start === start) last!.waiters.push(resolve);
      else if (list.push({ start, waiters: [resolve] }) === 1) this.runFirst();
    });
  }

  /** Runs steps at once, beside any job. */
  run(steps: Steps, done?: () => void, advance = () => steps.next()): void {
    let step: IteratorResult<unknown> | undefined;
    untracked(() => {
      try {
        step = advance();
        while (!step.done && !ɵisThenable(step.value)) step = steps.next(step.value);
      } catch (error) {
        step = undefined;
        this.failed(error);
      }
    });
    if (!step || step.done) return done?.();

    const giveUp = (): void => {
      this.isOverdue = true;
      this.host!.overdue();
      for (const { waiters } of this.list) waiters.forEach((resolve) => resolve());
    };
    // In two parts, so that a page which was held up has a moment to hear its answer.
    let timer = this.host?.later(() => (timer = this.host!.later(giveUp, 1000)), OVERDUE_MS - 1000);
    const resume = (next: typeof advance): void => {
      clearTimeout(timer);
      this.isOverdue = false;
      this.run(steps, done, next);
    };
    Promise.resolve(step.value).then(
      (value) => resume(() => steps.next(value)),
      (error) => resume(() => steps.throw(error)),
    );
  }

  private runFirst(): void {
    const { list } = this;
    this.run(list[0].start(), () => {
      list.shift()!.waiters.forEach((resolve) => resolve());
      if (list.length) this.runFirst();
      else this.host?.idle();
    });
  }
}
