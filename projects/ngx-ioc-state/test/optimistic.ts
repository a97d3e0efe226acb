import { action, ActionRun } from 'ngx-ioc-state';
import { deferred, inContext } from './kit';

/** Starts an action that makes `change` optimistically, for the test to end as it likes. */
export function optimistically(change: () => void) {
  const response = deferred();
  let handle: ActionRun;
  const save = inContext(() =>
    action({}, 'save', (run) => {
      (handle = run).optimistic(change);
      return run.call(response.promise);
    }),
  );
  const result = save();
  return {
    more: (next: () => void) => handle.optimistic(next),
    succeed: () => (response.resolve(), result),
    fail: () => (response.reject('offline'), result),
    cancel: () => (save.cancel(), result),
  };
}
