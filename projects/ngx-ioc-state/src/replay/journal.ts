import { inject, Injectable, untracked } from '@angular/core';
import { Subject } from 'rxjs';
import { IocStateError } from '../errors';
import { Dictionary } from '../draft/values';
import { Commit as OpenCommit, Origin } from '../commit/commit';
import { Engine } from '../store/engine';
import { Commit, Edit, NamedState } from '../store/named-state';
import { restoring } from '../store/restore';
import { Replay, ReplayHost, Step } from './replay';
import { share } from './share';
import { ReadTracker } from './read-tracker';

declare const ngDevMode: unknown;

/** A place in the journal for data that is still being read. Call one of the two, once. */
export interface Reservation {
  /** Commits `<name>.restore`: these values, with the mutations made since replayed on top. */
  fill(values: Dictionary): void;
  release(): void;
}

/**
 * Records edits for as long as someone may want to change the past: an optimistic run that may
 * fail, or a slow read of storage. The rest of the time it holds nothing and costs nothing.
 */
@Injectable({ providedIn: 'root' })
export class Journal {
  private readonly engine = inject(Engine);
  private readonly committer = this.engine.committer;
  private steps: Step[] = [];
  /** The steps of commits that are still open. */
  private readonly uncommitted = new WeakMap<Commit, Step[]>();
  private readonly optimists = new Set<object>();
  private readonly reservations = new Set<object>();
  /** By commit: a service that is made in an optimistic change loads its data in another. */
  private readonly owners = new WeakMap<Commit, object | undefined>();
  private readonly tracker = new ReadTracker(this.engine);
  private unhook: (() => void) | undefined;
  /** Set while the result of a replay is committed, which the journal already accounts for. */
  private concluding = false;

  /** Whether mutations are being run again, so that side effects must not start. */
  get replaying(): boolean {
    return this.#replaying;
  }
  #replaying = false;
  /** Emits when an optimistic change becomes real, which changes no state but `confirmed`. */
  readonly confirmations = new Subject<void>();

  /** Commits `work` now, on behalf of an owner that must later call `settle`. */
  optimistic<R>(owner: object, work: () => R): R {
    this.optimists.add(owner);
    this.update();
    return this.committer.transaction(() => {
      const commit = this.committer.commit!;
      const outer = this.owners.get(commit);
      this.owners.set(commit, owner);
      try {
        return work();
      } finally {
        this.owners.set(commit, outer);
      }
    });
  }

  /** Keeps an owner's changes, or makes the states what they would be without them. */
  settle(owner: object, keep: boolean): void {
    if (!this.optimists.has(owner)) return;
    if (this.committer.commit) return this.committer.queue.push(() => this.settle(owner, keep));

    this.optimists.delete(owner);
    if (keep) {
      this.update();
      this.confirmations.next();
    } else {
      const own = this.steps.filter((step) => step.owner === owner);
      for (const step of own) step.edit = undefined;
      this.rewrite(own, 'rollback');
    }
  }

  /** A place after the recorded steps or, with `beneath`, before them all. */
  reserve(state: NamedState, beneath = false): Reservation {
    const owner = {};
    const step: Step = { edit: undefined, atom: NaN, owner, writes: [], reads: new Set() };
    const release = (): void => {
      this.reservations.delete(owner);
      this.update();
    };
    const fill = (payload: Dictionary): void => {
      if (this.committer.commit) return this.committer.queue.push(() => fill(payload));
      step.edit = restoring(state, payload);
      this.reservations.delete(owner);
      this.rewrite([step], 'restore');
    };
    this.reservations.add(owner);
    this.steps[beneath ? 'unshift' : 'push'](step);
    this.update();
    return { fill, release };
  }

  /** Whether a key has recorded changes, and all of them are pending optimistic ones. */
  isOnlyOptimistic(state: NamedState, key: string): boolean {
    const changers = this.steps.filter(({ writes }) =>
      writes.some((write) => write.state === state && write.before[key] !== write.after[key]),
    );
    return changers.length > 0 && changers.every(({ owner }) => this.optimists.has(owner!));
  }

  /**
   * Part of a state as it would be if every pending optimistic run failed. While `select` runs,
   * recorded writes are as they would be too. Inside a mutation, nothing can be replayed.
   */
  confirmed(state: NamedState, select: (value: Dictionary) => Dictionary): Dictionary {
    const { running, commit } = this.committer;
    if (!this.optimists.size || running) return select(state.peek());
    const all = [...this.steps, ...(commit ? this.stepsOf(commit) : [])];
    const saved = all.flatMap((step) => step.writes).map((write) => [write, { ...write }]);
    const steps = all.map((step) => ({ ...step, writes: [...step.writes] }));
    const pending = steps.filter(({ owner }) => owner && this.optimists.has(owner));
    for (const step of pending) step.edit = undefined;

    const value = select(this.replay(steps, pending, {}).get(state) ?? state.peek());
    for (const [write, original] of saved) Object.assign(write, original);
    return share(state.peek(), value);
  }

  /** Drops the steps that nobody can change any more, and records only while that has a use. */
  private update(): void {
    const isLive = (owner?: object): boolean =>
      !!owner && (this.optimists.has(owner) || this.reservations.has(owner));
    const first = this.steps.findIndex((step) => isLive(step.owner));
    if (first) this.steps = first < 0 ? [] : this.steps.slice(first);

    const needed = this.optimists.size + this.reservations.size > 0;
    this.committer.intercept(needed ? this.record : undefined);
    this.unhook?.();
    this.unhook = needed ? this.engine.hook({ committed: this.accept }) : undefined;
  }

  private readonly record = <R>(edit: Edit<R>): R => {
    if (this.concluding) return this.committer.write(edit);
    if (this.committer.running) return this.tracker.write(edit);

    const commit = this.committer.commit!;
    const start = commit.writes.length;
    const result = this.tracker.write(edit);
    const reads = new Set(this.tracker.reads.get(edit)?.keys());
    const steps = this.uncommitted.get(commit) ?? [];
    const writes = commit.writes.slice(start);
    steps.push({ edit, atom: writes[0].atom, owner: this.owners.get(commit), writes, reads });
    this.uncommitted.set(commit, steps);
    return result;
  };

  private readonly accept = (commit: Commit): void => {
    for (const step of this.stepsOf(commit)) this.steps.push(step);
  };

  /** An open commit's steps, less those that it has taken back. */
  private stepsOf(commit: Commit): Step[] {
    const kept = new Set(commit.writes);
    return this.uncommitted.get(commit)?.filter((step) => kept.has(step.writes[0])) ?? [];
  }

  private replay(
    steps: readonly Step[],
    changed: readonly Step[],
    hooks: Omit<ReplayHost, 'rehearse'>,
  ): Map<NamedState, Dictionary> {
    if (!changed.length) return new Map();
    const { queue } = this.committer;
    const replay = new Replay(new Set(changed), { ...hooks, rehearse: this.rehearseEdit });
    queue.pause();
    this.#replaying = true;
    try {
      return untracked(() => replay.run(steps.slice(steps.indexOf(changed[0]))));
    } finally {
      this.#replaying = false;
      queue.resume();
    }
  }

  /** Runs mutations without telling anyone, and takes them back. Actions do not start. */
  rehearse<R>(work: () => R): R {
    const commit: Commit = new OpenCommit();
    this.#replaying = true;
    try {
      return this.committer.aside(() => this.committer.transaction(work), commit);
    } finally {
      commit.revert(0, 0);
      this.#replaying = false;
    }
  }

  private readonly rehearseEdit = (edit: Edit): Step => {
    const commit: Commit = new OpenCommit();
    this.committer.aside(() => this.committer.transaction(() => void this.record(edit)), commit);
    return this.uncommitted.get(commit)![0];
  };

  /** Replays from the first changed step, and commits the outcome as one change. */
  private rewrite(changed: readonly Step[], origin: Origin): void {
    const failures: IocStateError[] = [];
    const values = this.replay(this.steps, changed, {
      onReapply:
        (typeof ngDevMode === 'undefined' || ngDevMode) && origin === 'rollback'
          ? warnIfStale
          : undefined,
      onFailure: ({ mutation }, cause) =>
        failures.push(new IocStateError('REPLAY_FAILED', `"${mutation.type}"`, { cause })),
    });
    this.update();

    const { edit } = changed[0] ?? {};
    this.committer.transaction(() => {
      this.concluding = true;
      values.forEach((value, state) => {
        const payload: unknown = state === edit?.state ? edit.mutation.payload : undefined;
        const apply = (): void => state.replace(share(state.peek(), value));
        const mutation = { type: state.typeOf(origin), payload };
        // An ended state takes no commit, but its last save may be still to come.
        if (state.destroyed) state.set(value);
        else this.committer.mutate({ state, mutation, origin, apply });
      });
      this.concluding = false;
    });
    // Only now, so that the ErrorHandler neither sees nor writes a state in mid-replay.
    failures.forEach(this.committer.report);
  }
}

function warnIfStale({ edit, writes }: Step, before: Dictionary): void {
  for (const key of Object.keys(edit?.values ?? {})) {
    const old = writes[0].before[key];
    if (Object.is(share(old, before[key]), old)) continue;
    console.warn(
      `ngx-ioc-state: "${edit!.mutation.type}" set "${key}" to a fixed value while an optimistic change to it was pending. That change has failed, but the value may still hold it. Use a @Mutation or mutate((draft) => ...), which can be replayed.`,
    );
  }
}
