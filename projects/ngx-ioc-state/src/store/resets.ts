import { untracked } from '@angular/core';
import { Engine } from './engine';
import { NamedState, requireState } from './named-state';
import { Reset, ResetHooks } from './reset';

/** What stored data needs to know of sign-outs. */
export interface SignOuts {
  /** The time of the last one that this application has carried out, or 0. It only rises. */
  epoch(): number;
  /** Carries out one that happened in another tab, if there is one. Says whether there was. */
  catchUp(): boolean;
  /** Whether a stored text was left by a user who has signed out since. */
  isStale(key: string, text: string): boolean;
}

/** Takes every feature through a reset, so that none has to be known by name. */
export class Resets {
  readonly #engine: Engine;
  #signOuts: SignOuts | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Absent unless the application uses `resetOn`. */
  get signOuts(): SignOuts | undefined {
    return this.#signOuts;
  }

  useSignOuts(signOuts: SignOuts | undefined): void {
    this.#signOuts = signOuts;
  }

  /**
   * Calls the `resetting` hooks, then `wipe` with the states to put back, then the `reset` hooks.
   * Each step waits for the reactions to the last, since those may write the user's data again.
   */
  run(given: Omit<Reset, 'covers'>, wipe: (states: NamedState[]) => void, done?: () => void): void {
    const { states, committer } = this.#engine;
    const { only, keep } = given;
    const covers: Reset['covers'] = (state) => {
      // A feature may keep a second state for the same service.
      const names = [state, state && requireState(state.owner)].flatMap((s) =>
        s ? [s.name, s.baseName] : [],
      );
      return only ? names.includes(only) : !names.some((name) => keep.includes(name));
    };
    const reset = { ...given, covers };
    const covered = (): NamedState[] => [...states.values()].filter(covers);
    const tell = (phase: keyof ResetHooks): void => {
      const own = covered().flatMap((state) => [...(state.hooks?.keys() ?? [])]);
      for (const hooks of [...this.#engine.hooks, ...own])
        committer.guard(() => hooks[phase]?.(reset));
    };

    untracked(() =>
      this.#whenQuiet(() => {
        tell('resetting');
        this.#whenQuiet(() => {
          committer.guard(() => wipe(covered()));
          tell('reset');
          done?.();
        });
      }),
    );
  }

  /** Runs a job once no commit is open or waiting to be delivered. */
  #whenQuiet(job: () => void): void {
    const { committer } = this.#engine;
    const { version, commit } = committer;
    committer.queue.push(() =>
      commit || committer.version > version ? this.#whenQuiet(job) : job(),
    );
  }
}

export function resets(engine: Engine): Resets {
  return new Resets(engine);
}
