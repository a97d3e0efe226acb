import { ActionResult, call, ɵchildOf, ɵRuns, ɵstartRun, ɵState } from 'ngx-ioc-state';

export function isGenerator(value: unknown): value is Generator {
  return typeof value === 'object' && ɵchildOf(value, Symbol.toStringTag) === 'Generator';
}

/**
 * Runs a generator method as an action's body is run. The result is a promise, which another
 * generator can also wait for with `yield*`.
 */
export function runGenerator(
  runs: ɵRuns,
  state: ɵState,
  type: string,
  generator: Generator,
  explain: (type: string, error: unknown) => unknown,
): Promise<ActionResult<unknown>> {
  const inStep = <R>(step: () => R): R => {
    try {
      return state.committer.batch(step);
    } catch (error) {
      throw explain(type, error);
    }
  };
  const result = ɵstartRun(runs, state, type, () => generator, inStep);
  return Object.assign(result, { [Symbol.iterator]: () => call(result) });
}
