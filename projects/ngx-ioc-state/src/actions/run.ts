import { from, isObservable, Subscription, take } from 'rxjs';
import { Announcement } from '../commit/commit';
import { Committer } from '../commit/committer';
import { IocStateError } from '../errors';
import { childOf, isObject, isThenable } from '../draft/values';
import { Resumption } from '../replay/warnings';
import { NamedState } from '../store/named-state';
import { ActionResult, isActionResult, markResult, unwrapResult } from '../store/outcome';
import { CallSource } from './call';

function isGenerator(value: unknown): value is Generator<unknown, unknown, unknown> {
  return isObject(value) && childOf(value, Symbol.toStringTag) === 'Generator';
}

// A promise rather than queueMicrotask: zone.js keeps its promises in a queue of its own.
function soon(work: () => void): void {
  void Promise.resolve().then(work);
}

/** One piece of async work, from its start to its one result. */
export class Run {
  ended = false;
  /** The start of the action, as the cause of the mutations that it makes. */
  cause: Announcement<NamedState> | undefined;
  private readonly controller = new AbortController();
  readonly abortSignal = this.controller.signal;
  /** Failures that came through `call`. Any other may be a bug. */
  private readonly expected = new Set<unknown>();

  /** The Observables that `call` is waiting for. One that lost a race ends with the run. */
  private readonly waits = new Subscription();

  /** `inStep` wraps each synchronous stretch of a generator. */
  constructor(
    private readonly committer: Committer<NamedState>,
    readonly type: string,
    private readonly onEnd: (result: ActionResult<unknown>) => void,
    private readonly inStep = <R>(step: () => R): R => step(),
  ) {}

  start(body: () => unknown): void {
    if (this.ended) return;
    const { queue } = this.committer;
    const outer = queue.attribute(this.cause ?? queue.cause);
    const outcome = new Promise((resolve) => resolve(this.follow(body())));
    queue.attribute(outer);
    outcome.then(
      (value) => this.end({ status: 'success', value }),
      (error) => this.fail(error),
    );
  }

  cancel(): void {
    this.end({ status: 'cancelled' });
  }

  /** Calls `work` once the run has ended, and its changes have been kept or taken back. */
  afterEnd(work: () => void): void {
    this.waits.add(() => soon(work));
  }

  call(source: CallSource): Promise<unknown> {
    const { abortSignal } = this;
    const promise = new Promise((resolve, reject) => {
      if (abortSignal.aborted) {
        if (isThenable(source)) source.then(undefined, () => undefined);
        return reject(abortSignal.reason);
      }
      const abort = (): void => {
        subscription.unsubscribe();
        reject(abortSignal.reason);
      };
      // Later, so that a cancellation in the same tick as the value still wins.
      const resume = (read: () => unknown): void =>
        soon(() => {
          abortSignal.removeEventListener('abort', abort);
          this.causing(() => {
            try {
              resolve(unwrapResult(read()));
            } catch (error) {
              this.expected.add(error);
              reject(error);
            }
          });
        });

      let first: unknown;
      const subscription = from(source)
        .pipe(take(1))
        .subscribe({
          next: (value) => (first = value),
          complete: () => resume(() => first),
          error: (error) =>
            resume(() => {
              throw error;
            }),
        });
      if (isObservable(source) && !this.ended) this.waits.add(subscription);
      // Subscribing runs users' code, which may itself cancel this run.
      if (abortSignal.aborted) abort();
      else abortSignal.addEventListener('abort', abort);
    });
    // Of two calls made together, the second is not yet awaited when the first fails.
    promise.catch(() => undefined);
    return promise;
  }

  /** The code that `settle` wakes runs in a microtask between these two, so it is attributed. */
  private causing(settle: () => void): void {
    const { queue } = this.committer;
    const cause: Resumption | undefined = this.cause && { ...this.cause, run: this };
    soon(() => queue.attribute(cause));
    settle();
    soon(() => queue.attribute(undefined));
  }

  /** Waits for whatever a body returned. */
  follow(result: unknown): unknown {
    if (isObservable(result)) return this.call(result);
    if (isActionResult(result)) return this.call(Promise.resolve(result));
    if (isThenable(result)) return result.then((value) => this.follow(value));
    return isGenerator(result) ? this.drive(result, () => result.next()) : result;
  }

  private drive(generator: Generator, advance: () => IteratorResult<unknown>): unknown {
    const { done, value } = this.inStep(advance);
    if (done) return this.follow(value);
    const source = isObservable(value) ? value : Promise.resolve(value);
    return this.call(source).then(
      (result) => this.drive(generator, () => generator.next(result)),
      (error) => this.drive(generator, () => generator.throw(error)),
    );
  }

  fail(error: unknown): void {
    const isExpected = this.expected.has(error);
    const isAbort = this.abortSignal.aborted && childOf(error, 'name') === 'AbortError';
    const calleeWasCancelled =
      isExpected && error instanceof IocStateError && error.code === 'ACTION_CANCELLED';
    this.end(calleeWasCancelled ? { status: 'cancelled' } : { status: 'error', error });
    if (!isExpected && !isAbort) this.committer.report(error);
  }

  private end(result: ActionResult<unknown>): void {
    if (this.ended) return;
    this.ended = true;
    if (result.status !== 'success') this.controller.abort();
    this.waits.unsubscribe();
    this.onEnd(markResult(result, this.type));
  }
}
