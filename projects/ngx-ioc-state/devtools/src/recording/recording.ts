import { Injector, NgZone } from '@angular/core';
import { IMutation, IocStore, ɵCommit, ɵEngine, ɵState } from 'ngx-ioc-state';
import { skip, Subscription } from 'rxjs';
import { Entry, Snapshot, snapshotOf, Step } from './entry';
import { differ, Traveller } from './traveller';

type Cause = NonNullable<ɵCommit['announcements'][number]['cause']>;

const MAX_CAUSES = 20;

export interface RecordingListener {
  added(entry: Entry): void;
  /** The app has gone on from a past state, so the newest entry is the current one again. */
  branched?(): void;
  /** The user has signed out, and the history has begun anew. */
  forgotten(): void;
  /** A live state has changed, come or gone, whether or not that was recorded. */
  stirred?(): void;
}

/** A moment of a history that was recorded elsewhere. */
export type Moment = Pick<Entry, 'mutation' | 'time' | 'states'>;

/** A bounded history of the store, to read and to travel in. */
export class Recording {
  /** Oldest first. The first one is the starting point, and cannot be skipped. */
  entries: Entry[] = [];
  /** The entry that the app shows, unless that is the newest. */
  past: Entry | undefined;
  paused = false;
  nextId = 0;
  private readonly engine: ɵEngine;
  private readonly zone: NgZone;
  private readonly traveller: Traveller;
  /** The live states that the newest entry accounts for. */
  private known = new Set<ɵState>();
  private readonly subscription: Subscription;
  private censusIsDue = false;
  /** By mutation, since an action's later writes name its start but not what caused that. */
  private readonly causes = new WeakMap<IMutation, readonly string[]>();

  constructor(
    injector: Injector,
    private readonly limit: number,
    private readonly listener: RecordingListener,
  ) {
    this.engine = injector.get(ɵEngine);
    this.zone = injector.get(NgZone);
    this.traveller = new Traveller(injector);
    this.restart();
    // A selector that reads nothing hears of everything, and needs no copy of the states.
    const stirs = injector.get(IocStore).listen(() => ({}));
    this.subscription = stirs.pipe(skip(1)).subscribe(() => this.notify());
    this.subscription.add(
      this.engine.hook({ committed: this.record, reset: ({ only }) => only || this.forget() }),
    );
  }

  get newest(): Entry {
    return this.entries.at(-1)!;
  }

  live(): Snapshot {
    return this.traveller.live();
  }

  stop(): void {
    this.paused = true;
    this.subscription.unsubscribe();
  }

  /** Forgets the history, and starts anew from the given states or the live ones. */
  restart(states?: Snapshot): void {
    if (states) this.traveller.go(states);
    const mutation = { type: '@@INIT', payload: undefined };
    this.fill([{ mutation, time: Date.now(), states: this.live() }]);
  }

  /** Replaces the history, and goes to the moment at `index`. */
  load(moments: readonly Moment[], index: number): void {
    this.fill(moments.slice(-this.limit));
    this.show(this.entries[Math.max(0, index - moments.length + this.entries.length)]);
  }

  pause(paused: boolean): void {
    this.paused = paused;
    if (!paused) this.catchUp();
  }

  /** Goes to an entry or, with none, back to the present. */
  jump(entry?: Entry): void {
    this.catchUp();
    this.show(entry ?? this.newest);
  }

  /** Leaves out an entry's commit, or takes it back in, and reruns the later ones. */
  toggle({ step }: Entry): void {
    this.catchUp();
    step.skipped = !step.skipped;
    this.entries.reduce((previous, entry) => {
      const { step } = entry;
      const start = previous.states;
      if (step.skipped || step === previous.step) entry.states = start;
      else if (differ(start, step.before)) entry.states = this.traveller.rerun(step, start);
      else entry.states = step.after;
      return entry;
    });
    this.show(this.past ?? this.newest);
  }

  sweep(): void {
    this.entries = this.entries.filter(({ step }, index) => !index || !step.skipped);
    if (this.past?.step.skipped) {
      const { id } = this.past;
      this.show(this.entries.findLast((entry) => entry.id < id) ?? this.entries[0]);
    }
  }

  /** A state has changed, come or gone. */
  private notify(): void {
    for (const state of this.traveller.welcome()) {
      if (this.newest.states[state.name]) this.known.add(state);
    }
    this.listener.stirred?.();
    if (this.censusIsDue) return;
    // Later, so that the services of a whole page or list make one entry.
    this.censusIsDue = true;
    this.zone.runOutsideAngular(() =>
      queueMicrotask(() => {
        this.censusIsDue = false;
        if (!this.paused) this.takeCensus();
      }),
    );
  }

  private forget(): void {
    this.traveller.forget();
    this.restart();
    this.listener.forgotten();
  }

  private show(entry: Entry): void {
    this.past = entry === this.newest ? undefined : entry;
    this.traveller.go(entry.states);
  }

  private fill(moments: readonly Moment[]): void {
    this.past = undefined;
    this.known = new Set(this.engine.states.values());
    this.nextId = moments.length;
    this.entries = moments.map((moment, id) => {
      const { states: before } = moments[id - 1] ?? moment;
      const step = { types: [moment.mutation.type], before, after: moment.states };
      return { ...moment, id, causes: [], step };
    });
  }

  private readonly record = ({ writes, announcements }: ɵCommit): void => {
    if (this.paused || !announcements.length) return;
    // Reversed, so that each state's first write has the last word.
    const found = snapshotOf(
      writes.map(({ state, before }) => [state.name, before] as const).reverse(),
    );
    this.takeCensus(found);

    const { states: present } = this.newest;
    if (Object.entries(found).some(([name, value]) => differ(value, present[name] ?? value))) {
      this.resumeFrom(found);
    }
    const written = writes.filter(({ state }) => !state.destroyed);
    this.add(
      announcements,
      this.extend(snapshotOf(written.map(({ state }) => [state.name, state.shown]))),
      writes,
    );
  };

  /** Records the services that have come or gone. `found` has those that a commit just changed. */
  private takeCensus(found = snapshotOf()): void {
    const added = [...this.engine.states.values()].filter((state) => !this.known.has(state));
    const removed = [...this.known].filter((state) => state.destroyed);
    if (!added.length && !removed.length) return;

    const after = this.extend({});
    for (const { name } of removed) delete after[name];
    for (const { name, shown } of added) after[name] = found[name] ?? shown;
    this.known = new Set(this.engine.states.values());
    const [came, went] = [added, removed].map((states) => states.map(({ name }) => name));
    this.note('@@SERVICES', after, { added: came, removed: went });
  }

  /** Records what changed unseen, during a pause or by another tool, so that it is not lost. */
  private catchUp(): void {
    this.takeCensus();
    if (this.past) return;
    const { states } = this.newest;
    if (Object.entries(this.live()).some(([name, value]) => differ(value, states[name] ?? value))) {
      this.resumeFrom({});
    }
  }

  /** Makes the live states the present. The old present stays in the history. */
  private resumeFrom(found: Snapshot): void {
    const wasInPast = this.past;
    this.past = undefined;
    this.note('@@RESUME', this.extend({ ...this.live(), ...found }));
    if (wasInPast) this.listener.branched?.();
  }

  private extend(states: Snapshot): Snapshot {
    return Object.assign(snapshotOf(), this.newest.states, states);
  }

  private note(type: string, after: Snapshot, payload?: unknown): void {
    this.add([{ mutation: { type, payload }, cause: undefined }], after);
  }

  private add(lines: readonly Cause[], after: Snapshot, writes?: Step['writes']): void {
    const types = lines.map(({ mutation }) => mutation.type);
    const step: Step = { types, before: this.newest.states, after, writes };
    for (const { mutation, cause } of lines) {
      const causes = this.chainOf(cause);
      const entry = { id: this.nextId++, mutation, time: Date.now(), causes, step, states: after };
      this.causes.set(mutation, causes);
      if (this.entries.push(entry) > this.limit) this.entries.shift();
      this.listener.added(entry);
    }
  }

  private chainOf(cause: Cause | undefined): readonly string[] {
    if (!cause) return [];
    const earlier = this.causes.get(cause.mutation) ?? this.chainOf(cause.cause);
    return [cause.mutation.type, ...earlier].slice(0, MAX_CAUSES);
  }
}
