import { untracked } from '@angular/core';
import { mutationOf } from '../commit/commit';
import { Journal } from '../replay/journal';
import { NamedState } from '../store/named-state';
import { ActionResult } from '../store/outcome';
import { ActiveRuns } from './active-runs';
import { Run } from './run';

/**
 * A run that reads the server, for a feature that keeps its own status. The caller announces its
 * `cause`, and starts it. It holds no pending task. `onEnd` may receive, and nobody hears of what it
 * does until it has returned.
 */
export function openRead(
  state: NamedState,
  type: string,
  args: readonly unknown[],
  onEnd: (outcome: ActionResult<unknown>) => void,
): Run {
  const { committer, injector } = state;
  const { queue } = committer;
  const journal = injector.get(Journal);
  const runs = injector.get(ActiveRuns);
  const run: Run = new Run(committer, type, (outcome) =>
    untracked(() => {
      const outer = queue.attribute(run.cause);
      queue.pause();
      committer.guard(() => onEnd(outcome));
      committer.guard(() => runs.closed || journal.settle(run, true));
      runs.delete(run);
      queue.resume();
      queue.attribute(outer);
    }),
  );
  run.cause = { mutation: mutationOf(type, [...args]), state, cause: undefined };
  runs.add(run, true);
  journal.begin(run);
  return run;
}
