import { IocStateError } from '../errors';
import { Log } from './log';
import { Stage } from './stage';
import { reachOf, Step, Values } from './step';
import { warnIfStale } from './warnings';
import { Witness, World } from './world';

declare const ngDevMode: unknown;

export interface Rewritten {
  /** The new value of each state that the change could reach. */
  readonly values: Values;
  readonly failures: readonly IocStateError[];
}

export function replayFailure(step: Step, cause: unknown, type = step.culprit): IocStateError {
  return new IocStateError('REPLAY_FAILED', `"${type}"`, { cause });
}

/**
 * Runs the log again from the first of the steps that have `changed`, and makes that the past: it
 * corrects the marks, and the writes that features hold. The states are left for the caller to set.
 */
export function rewrite(log: Log, stage: Stage, changed: readonly Step[]): Rewritten {
  const from = changed[0].id;
  const failures = new Map<Step, IocStateError>();
  let only = reachOf(log.between(log.markAt(from).id, Infinity), changed);
  let surprise = Infinity;

  const witness: Witness = {
    reapplying:
      (typeof ngDevMode === 'undefined' || ngDevMode) && !changed[0].counts
        ? warnIfStale()
        : undefined,
    failed: (step, cause, type) => failures.set(step, replayFailure(step, cause, type)),
    touched(step, state, writes) {
      if (step.states.includes(state) || (!writes && step.reads?.has(state))) return;
      const isRecorded = log.base.has(state);
      if (writes) step.write(state);
      else step.read(state, isRecorded ? undefined : stage.realValue(state));
      if (writes && !isRecorded) log.base.set(state, stage.realValue(state));
      if (writes || isRecorded) surprise = Math.min(surprise, step.id);
    },
  };

  for (;;) {
    const world = new World(log, stage, log, only, witness);
    const kept = world.goTo(new Set(), log.nextId, from);
    if (surprise < Infinity) {
      // A step took another branch, to a state whose own steps must then run too.
      for (const { reads } of log.between(surprise, Infinity)) {
        reads?.forEach((_, state) => log.base.has(state) && reads.set(state, undefined));
      }
      only = reachOf(log.steps, changed);
      surprise = Infinity;
      failures.clear();
      continue;
    }

    const views = kept.map((write) => world.view(write));
    kept.forEach((write, index) => Object.assign(write, views[index]));
    log.marks = log.marks.filter(({ id, values }) => {
      const fresh = world.marks.find((mark) => mark.id === id)?.values;
      for (const state of fresh ? only : []) {
        if (fresh!.has(state)) values.set(state, fresh!.get(state)!);
        else values.delete(state);
      }
      return fresh || id <= from;
    });
    const unreported = [...failures].filter(([step]) => !step.threw);
    for (const [step] of failures) step.threw = true;
    return {
      values: new Map([...only].map((state) => [state, world.valueOf(state)])),
      failures: unreported.map(([, error]) => error),
    };
  }
}
