import { untracked } from '@angular/core';
import { setActiveConsumer } from '@angular/core/primitives/signals';
import { isObject, isThenable } from '../draft/values';
import { IocStateError } from '../errors';
import { explainFrozenWrite } from '../state/misuse';
import { StateCell } from '../state/state-cell';
import { Commit, Edit, IMutation, Write } from './commit';
import { DeliveryQueue } from './delivery-queue';
import { Report } from './error-reporter';

declare const ngDevMode: unknown;

/** Runs in place of each edit, and must call `committer.write` with it. */
export type Interceptor<S> = <R>(edit: Edit<S, R>) => R;

/** The one way in: groups edits into commits, each of which happens in full or not at all. */
export class Committer<S extends StateCell = StateCell> {
  readonly queue: DeliveryQueue;
  /** @internal Counts commits, so that a late subscriber can pass over those that it has seen. */
  version = 0;
  #commit: Commit<S> | undefined;
  /** The outermost edit that is running. */
  #running: Edit<S> | undefined;
  #edits = 0;
  #atoms = 0;
  #interceptor: Interceptor<S> | undefined;
  readonly #close: (commit: Commit<S>) => void;

  /** @internal `close` checks and publishes a commit. If it throws, the commit is taken back. */
  constructor(
    /** Sends an error to the application's `ErrorHandler`. It never throws. */
    readonly report: Report,
    close: (commit: Commit<S>) => void,
  ) {
    this.queue = new DeliveryQueue(report);
    this.#close = close;
  }

  /** The commit that is open, if any. What it has written may yet be taken back. */
  get commit(): Commit<S> | undefined {
    return this.#commit;
  }

  /** Whether a mutation's code is running. */
  get running(): boolean {
    return !!this.#running;
  }

  /** How many edits have been asked for, ever. */
  get edits(): number {
    return this.#edits;
  }

  /** Runs users' code whose failure, now or in a promise, must not stop anyone else's. */
  guard(work: () => unknown): void {
    try {
      const result = work();
      if (isThenable(result)) result.then(undefined, this.report);
    } catch (error) {
      this.report(error);
    }
  }

  /** Delivers all that `work` does as one commit. What it did before a throw stays. */
  batch<R>(work: () => R): R {
    if (this.#commit) return work();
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
  mutate<R>(edit: Edit<S, R>): R | undefined {
    const { state, mutation } = edit;
    this.#edits++;
    const mustHappen = edit.origin === 'rollback' || edit.origin === 'reset';
    if (state.destroyed || (!this.queue.admits(mutation.type) && !mustHappen)) {
      return undefined;
    }
    // `untracked`, without a closure on the hottest path.
    const consumer = setActiveConsumer(null);
    try {
      return this.#atomically(undefined, edit);
    } finally {
      setActiveConsumer(consumer);
    }
  }

  /** Puts a mutation on the bus without changing any state: last in its commit, or at `index`. */
  announce(mutation: IMutation, state?: S, index = Infinity): void {
    const { cause } = this.queue;
    if (!this.queue.admits(mutation.type)) return;
    this.batch(() => this.#commit!.announcements.splice(index, 0, { mutation, state, cause }));
  }

  /** @internal */
  intercept(interceptor: Interceptor<S> | undefined): void {
    this.#interceptor = interceptor;
  }

  /**
   * @internal Runs `work` apart from the open commit: in commits of its own or, given one, in that.
   * Nobody closes a given commit, so nobody hears of it.
   */
  aside<R>(work: () => R, commit?: Commit<S>): R {
    const outer = this.#commit;
    const running = this.#running;
    this.#commit = commit;
    this.#running = undefined;
    try {
      return work();
    } finally {
      this.#commit = outer;
      this.#running = running;
    }
  }

  /** @internal Applies an edit within the open commit. */
  write<R>(edit: Edit<S, R>): R {
    const { state, origin } = edit;
    const { isHeld } = state;
    const caller = this.#running;
    const outermost = (this.#running = caller ?? edit);
    let write: Write<S> | undefined;
    if (!state.depth++) {
      const before = state.base;
      write = { state, before, after: before, edit, outermost, atom: this.#atoms, origin };
      this.#commit!.writes.push(write);
    }

    let result: R;
    try {
      result = edit.apply();
      if (isObject(result)) result = state.detach(rejectAsync(result, `"${edit.mutation.type}"`));
    } catch (error) {
      state.abandonEdit();
      throw typeof ngDevMode === 'undefined' || ngDevMode
        ? explainFrozenWrite(error, edit.mutation.type)
        : error;
    } finally {
      this.#running = caller;
    }
    state.endEdit(isHeld);
    if (write) write.after = state.base;
    return result;
  }

  // Takes an edit as well as a function to spare the hottest path a closure.
  #atomically<R>(work: (() => R) | undefined, edit?: Edit<S, R>): R {
    const outermost = !this.#commit;
    const commit = this.#commit ?? this.#begin();
    const writeCount = commit.writes.length;
    const announcementCount = commit.announcements.length;
    if (!commit.depth++) this.#atoms++;
    try {
      const result = work ? work() : this.#run(edit!, commit);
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

  #run<R>(edit: Edit<S, R>, { announcements }: Commit<S>): R {
    const { mutation, state } = edit;
    if (!edit.silent) announcements.push({ mutation, state, cause: this.queue.cause });
    return this.#interceptor ? this.#interceptor(edit) : this.write(edit);
  }

  #begin(): Commit<S> {
    this.queue.pause();
    return (this.#commit = new Commit());
  }

  #end(commit: Commit<S>): void {
    try {
      if (commit.writes.length || commit.announcements.length) this.#close(commit);
    } catch (error) {
      commit.revert(0, 0);
      throw error;
    } finally {
      this.#commit = undefined;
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
