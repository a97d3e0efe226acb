// Explains what replay cannot mend. Only development builds call these.
import { Cause } from '../commit/commit';
import { Committer } from '../commit/committer';
import { Dictionary } from '../draft/values';
import { Edit, NamedState, Write } from '../store/named-state';
import { carry } from './carry';
import { equal } from './equal';
import { Step } from './step';

/** The cause of what an action does after a wait. */
export interface Resumption extends Cause {
  readonly run: object;
}

export function warnIfStale(): (step: Step, edit: Edit, before: Dictionary) => void {
  const warned = new Set<Edit>();
  return ({ overwritten }, edit, before) => {
    for (const [key, old] of Object.entries(overwritten?.get(edit) ?? {})) {
      if (warned.has(edit) || equal(old, before[key])) continue;
      warned.add(edit);
      console.warn(
        `ngx-ioc-state: "${edit.mutation.type}" set "${key}" to a fixed value while an optimistic change to it was pending. That change has failed, but the value may still hold it. Use a @Mutation or mutate((draft) => ...), which can be replayed.`,
      );
    }
  };
}

/** Gives a function to call with each new step, which notices a late write over a pending change. */
export function warnIfErased(
  { queue }: Committer<NamedState>,
  pending: ReadonlyMap<object, unknown>,
): (step: Step, writes: readonly Write[]) => void {
  const changes = new WeakMap<object, Write[]>();
  const warned = new Set<string>();
  return ({ owner, answer }, writes) => {
    if (owner) changes.set(owner, [...(changes.get(owner) ?? []), ...writes].slice(-20));
    const { run, mutation }: Partial<Resumption> = queue.cause ?? {};
    if (owner || answer || !run || warned.has(mutation!.type)) return;

    const others = [...pending.keys()].filter((other) => other !== run);
    const erased = others
      .flatMap((other) => changes.get(other) ?? [])
      .find(({ state, before, after }) => {
        const holds = (value: Dictionary): boolean => carry(state, before, after, value) === value;
        return writes.some((w) => w.state === state && holds(w.before) && !holds(w.after));
      });
    if (!erased) return;
    warned.add(mutation!.type);
    console.warn(
      `ngx-ioc-state: after a wait, "${mutation!.type}" wrote over "${erased.edit.mutation.type}", which is still pending. Commit the server's data with run.receive(() => ...), which keeps such changes on top.`,
    );
  };
}
