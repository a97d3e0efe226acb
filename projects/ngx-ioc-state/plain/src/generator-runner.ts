import { ActionResult, call, ɵActiveRuns, ɵNamedState, ɵRun } from 'ngx-ioc-state';

/** Runs a plain object's generator methods as an action's body is run. */
export class GeneratorRunner {
  private readonly activeRuns: ɵActiveRuns;

  constructor(private readonly state: ɵNamedState) {
    this.activeRuns = state.injector.get(ɵActiveRuns);
  }

  /** The result as a promise, which another generator can also wait for with `yield*`. */
  run(
    type: string,
    generator: Generator,
    explain: (type: string, error: unknown) => unknown,
  ): Promise<ActionResult<unknown>> {
    const { activeRuns } = this;
    const { engine } = this.state;
    const inStep = <R>(step: () => R): R => {
      try {
        return engine.committer.batch(step);
      } catch (error) {
        throw explain(type, error);
      }
    };

    const result = new Promise<ActionResult<unknown>>((resolve) => {
      const end = (outcome: ActionResult<unknown>): void => {
        resolve(outcome);
        activeRuns.delete(run);
      };
      const run = new ɵRun(engine, type, end, inStep);
      if (activeRuns.closed) return run.cancel();
      activeRuns.add(run);
      run.start(() => generator);
    });
    return Object.assign(result, { [Symbol.iterator]: () => call(result) });
  }
}
