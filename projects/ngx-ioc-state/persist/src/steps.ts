import { ɵisThenable } from 'ngx-ioc-state';

/**
 * Work that yields the result of each storage call. Unlike an async function it waits only for a
 * promise, so one code path serves both kinds of storage, and a closing page is not kept waiting.
 */
export type Steps<T = void> = Generator<unknown, T, unknown>;

/** Runs steps that do not throw. */
export function runSteps(steps: Steps, done: () => void, step = steps.next()): void {
  while (!step.done && !ɵisThenable(step.value)) step = steps.next(step.value);
  if (step.done) return done();
  Promise.resolve(step.value).then(
    (value) => runSteps(steps, done, steps.next(value)),
    (error) => runSteps(steps, done, steps.throw(error)),
  );
}
