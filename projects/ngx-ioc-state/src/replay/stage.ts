import { untracked } from '@angular/core';
import { Commit as OpenCommit } from '../commit/commit';
import { Committer } from '../commit/committer';
import { Dictionary } from '../draft/values';
import { Commit, Edit, NamedState } from '../store/named-state';
import { ReadTracker } from './read-tracker';
import { ValueOf, Values } from './step';

/** Lends the live states to rehearsals, since a mutation's code can run on no others. */
export class Stage {
  /** The real values of the states that were borrowed. */
  readonly #real: Values = new Map();

  /** `recorded` has the states whose past is known, which each rehearsal is given. */
  constructor(
    readonly committer: Committer<NamedState>,
    readonly tracker: ReadTracker,
    readonly recorded: ReadonlyMap<NamedState, Dictionary>,
  ) {}

  readonly realValue: ValueOf = (state) => this.#real.get(state) ?? state.base;

  /** Runs `work`, which may rehearse, and puts the states back. Nobody hears anything meanwhile. */
  during<R>(work: () => R): R {
    const { queue } = this.committer;
    queue.pause();
    try {
      return untracked(work);
    } finally {
      untracked(() => this.#real.forEach((value, state) => state.set(value)));
      this.#real.clear();
      queue.resume();
    }
  }

  /** Runs mutations, in full or not at all, on the given values of the recorded and `other` states. */
  rehearse(
    valueOf: ValueOf,
    work: () => unknown,
    kind: Commit['rehearsal'],
    other: Iterable<NamedState> = [],
  ): Commit {
    for (const state of [...this.recorded.keys(), ...this.#real.keys(), ...other]) {
      const value = valueOf(state);
      if (state.base === value) continue;
      this.#real.set(state, this.realValue(state));
      state.set(value);
    }
    const commit: Commit = new OpenCommit(kind);
    this.committer.aside(() => this.committer.transaction(work), commit);
    for (const { state, before } of commit.writes) {
      if (!this.#real.has(state)) this.#real.set(state, before);
    }
    return commit;
  }

  /** Applies an edit again, even if its service has ended. Gives the states that it read. */
  redo(edit: Edit): Iterable<NamedState> {
    this.tracker.write(edit);
    return this.tracker.take(edit)?.keys() ?? [];
  }
}

export function resultsOf({ writes }: Commit): Values {
  return new Map(writes.map(({ state, after }) => [state, after]));
}
