import { untracked } from '@angular/core';
import { mutationOf } from '../commit/commit';
import { Journal } from '../replay/journal';
import { NamedState } from '../store/named-state';
import { ActionResult } from '../store/outcome';
import { ActiveRuns } from './active-runs';
import { Run } from './run';

/**
 * A run that reads the server, for a feature that keeps its own status. It may receive, and holds
 * no pending task. The caller announces its `cause` and starts it; `settle` gives what the bus
 * hears of its end.
 */
export function openRead(
  state: NamedState,
  type: string,
  args: readonly unknown[],
  settle: (outcome: ActionResult<unknown>) => ActionResult<unknown>,
): Run {
  const { committer, injector } = state;
  const journal = injector.get(Journal);
  const runs = injector.get(ActiveRuns);
  const run: Run = new Run(committer, type, (outcome) =>
    untracked(() => {
      const result = settle(outcome);
      runs.delete(run);
      if (runs.closed) return;
      const { status } = result;
      const payload =
        status === 'success' ? result.value : status === 'error' ? result.error : undefined;
      const outer = committer.queue.attribute(run.cause);
      committer.guard(() => journal.settle(run, true));
      committer.announce({ type: `${type} ${status}`, payload }, state);
      committer.queue.attribute(outer);
    }),
  );
  run.cause = { mutation: mutationOf(type, args), state, cause: undefined };
  runs.add(run, true);
  journal.begin(run);
  return run;
}
