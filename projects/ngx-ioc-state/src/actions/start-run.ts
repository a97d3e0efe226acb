import { NamedState } from '../store/named-state';
import { ActionResult } from '../store/outcome';
import { ActiveRuns } from './active-runs';
import { Run } from './run';

/** Runs async work that is no action's. `inStep` wraps each synchronous stretch of a generator. */
export function startRun(
  runs: ActiveRuns,
  state: NamedState,
  type: string,
  body: () => unknown,
  inStep?: <R>(step: () => R) => R,
): Promise<ActionResult<unknown>> {
  return new Promise((resolve) => {
    const end = (result: ActionResult<unknown>): void => {
      unhook();
      resolve(result);
      runs.delete(run);
    };
    const run = new Run(state.committer, type, end, inStep);
    const unhook = state.hook({ resetting: () => run.cancel() });
    if (runs.closed) return run.cancel();
    runs.add(run);
    run.start(body);
  });
}
