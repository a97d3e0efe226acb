import { untracked } from '@angular/core';
import { childOf } from '../draft/values';
import { Engine } from '../store/engine';
import { Edit } from '../store/named-state';
import { SignalSpy } from './signal-reads';
import { Values } from './step';

declare const ngDevMode: unknown;

/** The code of Angular's development check that a function is not called in a reactive context. */
const NOT_IN_REACTIVE_CONTEXT = -602;

/** Runs edits so that the states which each outermost one reads are known, with their values. */
export class ReadTracker {
  readonly #reads = new WeakMap<Edit, Values>();
  readonly #engine: Engine;
  #spy: SignalSpy | undefined;
  /** Set while an edit runs unobserved. */
  #blind = false;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Whether an edit has read any state. */
  has(edit: Edit): boolean {
    return this.#reads.has(edit);
  }

  /** What an edit has read. It is given once, so that the edit does not keep those values alive. */
  take(edit: Edit): Values | undefined {
    const reads = this.#reads.get(edit);
    this.#reads.delete(edit);
    return reads;
  }

  readonly write = <R>(edit: Edit<R>): R => {
    const { committer, states } = this.#engine;
    const spy = (this.#spy ??= untracked(() => new SignalSpy()));
    if (this.#blind) return committer.write(edit);
    if (committer.running) return spy.run(() => committer.write(edit));

    const commit = committer.commit!;
    const { writes, announcements, failure } = commit;
    const writeCount = writes.length;
    const announcementCount = announcements.length;
    let result: R;
    let readsAll = !spy.works;
    try {
      result = spy.run(() => committer.write(edit));
    } catch (error) {
      spy.take();
      // To Angular, a spy is a reactive context. Such a mutation is taken back and run without one.
      const isDevelopment = typeof ngDevMode === 'undefined' || ngDevMode;
      if (!isDevelopment || childOf(error, 'code') !== NOT_IN_REACTIVE_CONTEXT) throw error;
      commit.revert(writeCount, announcementCount);
      commit.failure = failure;
      this.#blind = readsAll = true;
      try {
        result = committer.write(edit);
      } finally {
        this.#blind = false;
      }
    }

    const seen = spy.take();
    const read = readsAll ? [...states.values()] : seen;
    if (read) this.#reads.set(edit, new Map(read.map((state) => [state, state.base])));
    return result;
  };
}
