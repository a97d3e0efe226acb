import { inject, Injectable } from '@angular/core';
import { Subject } from 'rxjs';
import { IMutation, Origin } from '../commit/commit';
import { Dictionary } from '../draft/values';
import { IocStateError } from '../errors';
import { Engine } from '../store/engine';
import { Change, Commit, NamedState, Write } from '../store/named-state';
import { Reset } from '../store/reset';
import { restoring } from '../store/restore';
import { layBeneath } from './held';
import { Log } from './log';
import { News } from './news';
import { ReadTracker } from './read-tracker';
import { Recorder } from './recorder';
import { replayFailure, rewrite } from './rewrite';
import { share } from './share';
import { Stage } from './stage';
import { Step } from './step';
import { warnIfErased } from './warnings';
import { World } from './world';

declare const ngDevMode: unknown;

/** A place in the journal for data that is still being read. Call one of the two, once. */
export interface Reservation {
  /** Commits `<name>.restore`: these values, with the mutations made since replayed on top. */
  fill(values: Dictionary): void;
  release(): void;
}

/** A change that stays on top of what is received. */
export interface HeldChange {
  /** The run that made it. What was received has none. */
  readonly owner: object | undefined;
  /** False if it is held only for a read that began before it was confirmed. */
  readonly pending: boolean;
  readonly states: readonly NamedState[];
  /** The type of its first mutation. */
  readonly type: string;
}

/**
 * Lets the past change: an optimistic run may fail, storage may answer late, and the server's word
 * goes beneath what the user did meanwhile. While none of that can happen it records nothing.
 */
@Injectable({ providedIn: 'root' })
export class Journal {
  /** Emits when an optimistic change becomes real, which changes no state but `confirmed`. */
  readonly confirmations = new Subject<void>();
  readonly #engine = inject(Engine);
  readonly #committer = this.#engine.committer;
  readonly #log = new Log();
  readonly #news = new News();
  readonly #pending = new Map<object, Step[]>();
  readonly #reserved = new Set<Step>();
  readonly #tracker = new ReadTracker(this.#engine);
  readonly #stage = new Stage(this.#committer, this.#tracker, this.#log.base);
  readonly #recorder = new Recorder(this.#engine, this.#log, this.#tracker, {
    needs: (step) => !!step.owner || (!!step.answer && this.#news.concerns()),
    recorded:
      typeof ngDevMode === 'undefined' || ngDevMode
        ? warnIfErased(this.#committer, this.#pending)
        : undefined,
    retracted: () => (this.#world = undefined),
    full: () => this.#prune(),
    long: () => this.#pending.size + this.#reserved.size || this.#tidy(),
  });
  /** The states without the pending changes, or without those that the last answer held. */
  #world: World | undefined;
  /** Which of its callbacks is running, if any. */
  #inside: 'optimistic' | 'receive' | undefined;

  constructor() {
    this.#engine.hook({ reset: (reset) => this.#forget(reset) });
  }

  /** Whether the mutation that is running is the server's word. */
  get isReceiving(): boolean {
    return this.#inside === 'receive';
  }

  /** Commits `work` now, on behalf of an owner that must later call `settle`. */
  optimistic(owner: object, work: () => unknown, culprit: string): void {
    if (this.#committer.running || this.#inside === 'receive') {
      throw new IocStateError('OPTIMISTIC_IN_MUTATION', culprit);
    }
    const steps = this.#pending.get(owner) ?? [];
    const step = new Step(owner, undefined, steps);
    this.#pending.set(owner, steps);
    this.#news.end(owner);
    this.#recorder.switch(true);
    this.#recorder.claim(
      step,
      () => this.#within('optimistic', work),
      (write) => (write.owner ??= owner),
    );
  }

  /** Notes that a run has begun, so that its answer may be older than what happens from now on. */
  begin(run: object): void {
    if (!this.#pending.has(run)) this.#news.begin(run);
  }

  /** Ends a run. It keeps the run's changes, or makes the states what they would be without them. */
  settle(run: object, keep: boolean): void {
    const steps = this.#pending.get(run);
    if (!steps) return this.#news.end(run) ? this.#tidy() : undefined;
    if (this.#committer.commit) return this.#committer.queue.push(() => this.settle(run, keep));

    this.#recorder.catchUp();
    this.#pending.delete(run);
    const own = steps.filter(({ counts }) => counts);
    for (const step of own) {
      if (keep) this.#news.add(step);
      else step.counts = false;
    }
    if (!keep && own.length) this.#rewrite(own, 'rollback');
    this.#tidy();
    if (keep) this.confirmations.next();
  }

  /** Commits the mutations in `work` as the server's word, beneath the changes that are held. */
  receive(work: () => void, culprit: string, run?: object): void {
    const committer = this.#committer;
    if (typeof work !== 'function') {
      throw new IocStateError('BAD_OPTION', `${culprit} takes a function that makes the changes`);
    }
    if (committer.running || this.#inside === 'optimistic') {
      throw new IocStateError('RECEIVE_IN_MUTATION', culprit);
    }
    if (this.#inside || committer.commit?.rehearsal) return work();

    const news = this.#news;
    // One commit, so that nobody hears of the answer before the journal has it.
    committer.batch(() => {
      this.#recorder.catchUp();
      const held = [...news.heldBy(run), ...this.#pendingSteps(run)].filter(({ counts }) => counts);
      const step = new Step(undefined, { work, held });
      if (news.concerns(run)) this.#recorder.switch(true);
      const apply = (): unknown => this.#within('receive', work);
      this.#recorder.claim(step, held.length ? this.#beneath(step, apply) : apply, (write) => {
        if (write.origin !== 'restore') write.origin = 'receive';
      });
      news.add(step, run);
      this.#tidy(!!run && news.renew(run));
    });
  }

  /** Keeps a place after all that has happened so far. */
  reserve(state: NamedState): Reservation {
    const step = new Step({});
    const release = (): void => {
      if (this.#reserved.delete(step)) this.#tidy();
    };
    const fill = (values: Dictionary): void => {
      if (this.#committer.commit) return this.#committer.queue.push(() => fill(values));
      step.edits.push(restoring(state, values));
      try {
        this.#rewrite([step], 'restore');
      } catch (refusal) {
        step.counts = false;
        this.#stage.during(() => rewrite(this.#log, this.#stage, [step]));
        throw refusal;
      } finally {
        release();
      }
    };
    this.#recorder.switch(true);
    // What the open commit has written to it comes after the data too.
    const before = this.#committer.commit?.writes.find((write) => write.state === state)?.before;
    this.#reserved.add(step);
    step.write(state);
    this.#log.add(step, true, () => before ?? state.base, false);
    return { fill, release };
  }

  /**
   * Part of a state as it would be if every pending optimistic run failed. `view` says what a write
   * that the feature `keeps` would have done then. Inside a mutation, nothing can be replayed.
   */
  confirmed<T>(
    state: NamedState,
    select: (value: Dictionary, view: (write: Write) => Change) => T,
  ): T {
    if (!this.#committer.running && !this.#inside) {
      this.#recorder.catchUp();
      const pending = this.#log.affected.has(state) ? this.#pendingSteps() : [];
      if (pending.length) {
        const world = this.#stage.during(() => this.#without(pending));
        return select(share(state.base, world.valueOf(state)), (write) => world.view(write));
      }
    }
    return select(state.peek(), (write) => write);
  }

  /** The changes that would stay on top of some answer, oldest first. */
  held(): HeldChange[] {
    return [...this.#news.steps, ...this.#pendingSteps()]
      .filter(({ counts }) => counts)
      .sort((a, b) => a.id - b.id)
      .map(({ owner, states, culprit }) => ({
        owner,
        states,
        type: culprit,
        pending: !!owner && this.#pending.has(owner),
      }));
  }

  /** Runs mutations without telling anyone, and takes them back. Actions do not start. */
  rehearse(work: () => void): void {
    const stage = this.#stage;
    stage.during(() => stage.rehearse(stage.realValue, work, 'replay'));
  }

  #within(callback: 'optimistic' | 'receive', work: () => unknown): unknown {
    const outer = this.#inside;
    this.#inside = callback;
    try {
      return work();
    } finally {
      this.#inside = outer;
    }
  }

  #pendingSteps(except?: object): Step[] {
    return [...this.#pending]
      .flatMap(([owner, steps]) => (owner === except ? [] : steps))
      .filter(({ inLog }) => inLog)
      .sort((a, b) => a.id - b.id);
  }

  #without(steps: readonly Step[]): World {
    const world = (this.#world ??= new World(this.#log, this.#stage));
    world.goTo(new Set(steps.filter(({ inLog }) => inLog)));
    return world;
  }

  /** Works out an answer that has held changes, and gives the function that commits it. */
  #beneath(step: Step, apply: () => unknown): () => void {
    const committer = this.#committer;
    const stage = this.#stage;
    const { held } = step.answer!;
    let answer: Commit;
    const { values, overlaps } = stage.during(() => {
      const { valueOf } = this.#without(held);
      answer = stage.rehearse(valueOf, apply, undefined);
      return layBeneath(stage, answer, held, valueOf, stage.realValue, (failed, cause) =>
        committer.queue.push(() => committer.report(replayFailure(failed, cause))),
      );
    });
    // If one of those fails, this answer must run again.
    for (const state of overlaps ? held.flatMap(({ states }) => states) : []) {
      if (this.#log.base.has(state)) step.read(state);
    }

    return () => {
      values.forEach((value, state) => {
        const { edit } =
          answer.writes.findLast((write) => write.state === state) ?? answer.writes[0];
        const { mutation, origin } = edit;
        committer.mutate({
          state,
          mutation,
          origin,
          silent: true,
          apply: () => state.replace(value),
        });
      });
      for (const { mutation, state } of answer.announcements) committer.announce(mutation, state);
    };
  }

  /** Replays from the first changed step, and commits the outcome as one change. */
  #rewrite(changed: readonly Step[], origin: Origin): void {
    const committer = this.#committer;
    const [edit] = changed[0].edits;
    this.#world = undefined;
    const { values, failures } = this.#stage.during(() => rewrite(this.#log, this.#stage, changed));
    for (const state of values.keys()) this.#log.affected.add(state);

    this.#recorder.claim(null, () =>
      values.forEach((value, state) => {
        const payload: unknown =
          origin === 'restore' && state === edit.state && edit.mutation.payload;
        const mutation: IMutation = { type: state.typeOf(origin), payload: payload || undefined };
        const shared = share(state.base, value);
        const isNews = shared !== state.base || changed.some((step) => step.states.includes(state));
        // An ended state takes no commit, but its last save may be still to come.
        if (state.destroyed) state.set(shared);
        else if (isNews)
          committer.mutate({ state, mutation, origin, apply: () => state.replace(shared) });
      }),
    );
    // Only now, so that the ErrorHandler neither sees nor writes a state in mid-replay.
    failures.forEach(committer.report);
  }

  /** At a sign-out, drops what a kept service's run would otherwise keep alive. */
  #forget({ covers, only }: Reset): void {
    const steps = [...this.#log.steps, ...this.#news.steps];
    const gone = steps.filter(({ states }) => states.some(covers));
    // One that also wrote a kept state may have to run again. The reset is in the log after it.
    if (only || gone.some(({ states }) => !states.every(covers))) return;
    this.#log.remove(({ states }) => states.some(covers));
    for (const step of gone) step.erase();
    this.#world = undefined;
    this.#log.spare = 0;
    this.#tidy();
  }

  /** The steps that a replay may yet leave out or fill. */
  #anchors(): Step[] {
    const certain = [...this.#pendingSteps(), ...this.#reserved];
    // A read that never ends must not keep the log for ever. Its news is held all the same.
    const news = !certain.length && this.#log.isLong ? [] : this.#news.steps;
    return [...certain, ...news.filter(({ inLog }) => inLog)];
  }

  #prune(): void {
    for (const state of this.#log.prune(this.#anchors())) this.#world?.forget(state);
  }

  /** Drops the steps that nobody can change any more, and records only while that has a use. */
  #tidy(anchorEnded = true): void {
    if (this.#committer.commit) return this.#committer.queue.push(() => this.#tidy(anchorEnded));
    const log = this.#log;
    this.#recorder.catchUp();
    const anchors = this.#anchors();
    const first = anchors.reduce((a, b) => (a.id < b.id ? a : b), anchors[0]);
    // A long log is not searched again for each push.
    if (first && first === log.steps[0] && !anchorEnded) return;

    if (first !== log.steps[0]) this.#world = undefined;
    if (first && first !== log.steps[0]) {
      const world = new World(log, this.#stage);
      this.#stage.during(() => world.goTo(new Set(), first.id));
      log.cut(first, world.values);
    }
    this.#prune();
    this.#recorder.switch(!!first);
  }
}
