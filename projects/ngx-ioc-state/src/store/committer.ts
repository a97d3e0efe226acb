import { untracked } from '@angular/core';
import { IocStateError } from '../errors';
import { isDraft, undraft } from '../state/draft';
import { explainFrozenWrite } from '../state/misuse';
import { isObject, isThenable } from '../state/values';
import { Commit, Edit, IMutation, Write } from './commit';
import { DeliveryQueue } from './delivery-queue';
import type { NamedState } from './named-state';

declare const ngDevMode: unknown;

/** The one way in: groups edits into commits, each of which happens in full or not at all. */
export class Committer {
  /** The commit that is open, if any. */
  commit: Commit | undefined;
  /** How many edits are running, one inside another. */
  running = 0;
  /** How many edits have been asked for, ever. */
  edits = 0;
  /** How many outermost all-or-nothing calls have begun, ever. */
  atoms = 0;
  /** Stands in for `write` while a replay may come to need the edits. */
  recorder: (<R>(edit: Edit<R>) => R) | undefined;

  /** `close` checks and publishes a finished commit. If it throws, the commit is taken back. */
  constructor(
    private readonly queue: DeliveryQueue,
    private readonly close: (commit: Commit) => void,
  ) {}

  /** Delivers all that `work` does as one commit. What it did before a throw stays. */
  batch<R>(work: () => R): R {
    if (this.commit) return work();
    const commit = this.#begin();
    try {
      return work();
    } finally {
      untracked(() => this.#end(commit));
    }
  }

  transaction<R>(work: () => R): R {
    return untracked(() => this.#atomically(() => rejectAsync(work(), 'a transaction')));
  }

  /** Does nothing if the state is destroyed, or a loop is being stopped. */
  mutate<R>(edit: Edit<R>): R | undefined {
    const { state, mutation } = edit;
    this.edits++;
    if (state.destroyed || (!this.queue.admits(mutation.type) && edit.origin !== 'rollback')) {
      return undefined;
    }
    return untracked(() => this.#atomically(undefined, edit));
  }

  /** Puts a mutation on the bus without changing any state. */
  announce(mutation: IMutation, state?: NamedState): void {
    if (this.queue.admits(mutation.type)) this.batch(() => this.#addAnnouncement(mutation, state));
  }

  /** Applies an edit within the open commit. */
  write<R>(edit: Edit<R>): R {
    const { state } = edit;
    const outerHoldsDrafts = state.hasDeepDraft;
    const nested = this.running++ > 0;
    let write: Write | undefined;
    if (!state.editing++) {
      const before = state.peek();
      this.commit!.writes.push((write = { state, before, after: before, edit, nested }));
    }

    let result: R;
    try {
      result = edit.apply();
      if (isObject(result)) {
        rejectAsync(result, `"${edit.mutation.type}"`);
        if (nested || state.hasDeepDraft || isDraft(result)) result = undraft(result);
      }
    } catch (error) {
      state.abandonEdit();
      throw typeof ngDevMode === 'undefined' || ngDevMode
        ? explainFrozenWrite(error, edit.mutation.type)
        : error;
    } finally {
      this.running--;
    }
    state.endEdit(outerHoldsDrafts, nested);
    if (write) write.after = state.peek();
    return result;
  }

  // Takes an edit as well as a function to spare the hottest path a closure.
  #atomically<R>(work: (() => R) | undefined, edit?: Edit<R>): R {
    const outermost = !this.commit;
    const commit = this.commit ?? this.#begin();
    const writeCount = commit.writes.length;
    const announcementCount = commit.announcements.length;
    if (!commit.depth++) this.atoms++;
    try {
      const result = work ? work() : this.#run(edit!);
      if (commit.failure && commit.depth === 1) throw commit.failure.error;
      return result;
    } catch (error) {
      if (commit.depth > 1) {
        commit.failure ??= { error };
      } else {
        commit.failure = undefined;
        commit.revert(writeCount, announcementCount);
      }
      throw error;
    } finally {
      commit.depth--;
      if (outermost) this.#end(commit);
    }
  }

  #run<R>(edit: Edit<R>): R {
    if (!edit.silent) this.#addAnnouncement(edit.mutation, edit.state);
    return this.recorder ? this.recorder(edit) : this.write(edit);
  }

  #addAnnouncement(mutation: IMutation, state: NamedState | undefined): void {
    this.commit!.announcements.push({ mutation, state, cause: this.queue.cause });
  }

  #begin(): Commit {
    this.queue.pause();
    return (this.commit = new Commit());
  }

  #end(commit: Commit): void {
    try {
      if (commit.writes.length || commit.announcements.length) this.close(commit);
    } catch (error) {
      commit.revert(0, 0);
      throw error;
    } finally {
      this.commit = undefined;
      this.queue.resume();
    }
  }
}

export function rejectAsync<R>(result: R, culprit: string): R {
  if (!isThenable(result)) return result;
  // The rest of the function will fail on its dead draft; this error already says why.
  result.then(undefined, () => undefined);
  throw new IocStateError('ASYNC_MUTATION', culprit);
}
