import { NgZone } from '@angular/core';
import {
  ɵEngine,
  ɵDictionary,
  ɵisContainer,
  ɵJournal,
  ɵState,
  ɵrestore,
  ɵrestoreAtStartup,
  ɵWrite,
} from 'ngx-ioc-state';
import { Subscription } from 'rxjs';
import { ABSENT, Entries, equal, keysOf, toObject, valueOf } from './entries';
import { restoreEntries } from './restore-entries';
import { Schema } from './schema';

declare const ngDevMode: unknown;

/** How many commits are kept for a replay once a read has failed. Storage may never come back. */
const PATIENCE = 1000;

/** Equal to no value, so a key that is compared with it counts as changed. */
const UNSAVED = /* @__PURE__ */ Symbol();

/** The state's side of persistence: which keys have changed, and how stored values get in. */
export class Tracker {
  private readonly journal: ɵJournal;
  private readonly zone: NgZone | null;
  private readonly subscription: Subscription;
  /** Each key as it was when last loaded or saved. */
  private readonly base: Entries;
  /**
   * For each key that the app has not changed since, the time travel that left its real value.
   * It is the write, not the value, because a rollback corrects writes in place.
   */
  private readonly travels = new Map<string, ɵWrite>();
  private reservation: ReturnType<ɵJournal['reserve']> | undefined;
  private readonly engine: ɵEngine;
  private stopCounting: (() => void) | undefined;
  private patience = Infinity;
  private readonly assignedEarly = new Set<string>();
  /** What the URL or the server sets while the service is being built is no change to save. */
  private starting = true;

  constructor(
    private readonly state: ɵState,
    private readonly schema: Schema,
    private readonly onChange: () => void,
  ) {
    this.engine = state.injector.get(ɵEngine);
    this.journal = state.injector.get(ɵJournal);
    this.zone = state.injector.get(NgZone, null);
    this.base = new Map(Object.entries(schema.select(state.peek())));
    this.subscription = this.journal.confirmations.subscribe(onChange);
    this.subscription.add(
      state.hook({ committed: this.onCommit, keeps: () => this.travels.values() }),
    );
    queueMicrotask(() => (this.starting = false));
  }

  /** Whether the mutations made before a load can no longer be replayed on top of it. */
  get gaveUp(): boolean {
    return this.patience < 0;
  }

  end(): void {
    this.subscription.unsubscribe();
  }

  /** The persisted keys, without time travel and pending optimistic changes. */
  current(): ɵDictionary {
    return this.journal.confirmed(this.state, (value, view) => {
      const real = [...this.travels].map(
        ([key, w]) => [key, valueOf(view(w).before, key)] as const,
      );
      return toObject([...Object.entries(this.schema.select(value)), ...real]);
    });
  }

  /** The keys that differ from what was last loaded or saved. */
  changes(current = this.current()): Entries {
    const base = toObject(this.base);
    return new Map(
      keysOf(base, current)
        .filter((key) => !equal(valueOf(base, key), valueOf(current, key)))
        .map((key) => [key, valueOf(current, key)]),
    );
  }

  markSaved(entries: Entries): void {
    entries.forEach((value, key) => this.base.set(key, value));
  }

  markUnsaved(keys: Iterable<string>): void {
    for (const key of keys) this.base.set(key, UNSAVED);
  }

  /** Keeps the mutations from now on, for `load` to replay. */
  awaitLoad(): void {
    this.reservation = this.journal.reserve(this.state);
    this.stopCounting = this.engine.hook({ committed: this.countDown });
  }

  limitWait(): void {
    this.patience = Math.min(this.patience, PATIENCE);
  }

  endWait(): void {
    this.stopCounting?.();
    this.reservation?.release();
    this.reservation = undefined;
  }

  /**
   * Applies what the first read found, and throws if a plugin refuses it. Returns whether an early
   * assignment, which replays as a fixed value, has put a list or an object out of reach.
   */
  load(entries: Entries): boolean {
    const { state, reservation } = this;
    let allowed: Entries = new Map();
    const claim = (values: ɵDictionary): void => void (allowed = new Map(Object.entries(values)));
    ɵrestoreAtStartup(state, 'storage', Object.fromEntries(entries), claim);
    if (!allowed.size) return false;
    this.reservation = undefined;
    this.apply(allowed, (values) => {
      if (!reservation) return ɵrestoreAtStartup(state, 'storage', values);
      reservation.fill(values);
    });
    const hidden = [...this.assignedEarly].find((key) => ɵisContainer(allowed.get(key)));
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && hidden !== undefined) {
      console.warn(
        `ngx-ioc-state: "${state.name}.${hidden}" was assigned before storage had been read, so it replaces the saved value, which is backed up. Wait for whenReady(), or use a @Mutation, which can be replayed.`,
      );
    }
    return hidden !== undefined;
  }

  /**
   * Applies another tab's values, and takes them out of `news`. A key with a change of its own
   * stays there, for that change to be saved over it. Pending optimistic changes stay on top.
   */
  adopt(news: Entries): void {
    const { state, journal } = this;
    if (state.destroyed) return;
    const current = this.current();
    const busy = this.changes(current);
    const free = [...news].filter(([key]) => !busy.has(key));
    for (const [key] of free) news.delete(key);
    const fresh = new Map(free.filter(([key, value]) => !equal(value, valueOf(current, key))));
    const restore = (values: ɵDictionary): void => ɵrestore(state, values);
    if (fresh.size) this.apply(fresh, restore, (work) => journal.receive(work, 'persist()'));
  }

  /** Replaces every persisted key with a snapshot's. `markReplaced` follows, once that is certain. */
  replace(entries: Entries, atStartup: boolean): void {
    const { state, schema } = this;
    const all: Entries = new Map([
      ...Object.keys(schema.select(state.peek())).map((key) => [key, ABSENT] as const),
      ...Object.entries(schema.defaults),
      ...entries,
    ]);
    restoreEntries(state, all, (values) =>
      atStartup ? ɵrestoreAtStartup(state, 'storage', values) : ɵrestore(state, values),
    );
  }

  /** Has every key saved, also one that storage holds differently though the state did not change. */
  markReplaced(): void {
    this.travels.clear();
    this.markUnsaved(keysOf(this.schema.defaults, this.schema.select(this.state.peek())));
    this.onChange();
  }

  private apply(
    entries: Entries,
    restore: (values: ɵDictionary) => void,
    around = (work: () => void): void => work(),
  ): void {
    const work = (): void => around(() => restoreEntries(this.state, entries, restore));
    // Storage is read outside Angular's zone, and listeners expect to run inside it.
    if (this.zone && !this.starting) this.zone.run(work);
    else work();
    this.markSaved(entries);
  }

  private readonly countDown = (): void => {
    // In the queue, because the journal is still recording the commit that is closing.
    if (!this.patience--) this.state.committer.queue.push(() => this.endWait());
  };

  private readonly onCommit = (writes: readonly ɵWrite[]): void => {
    const { travels } = this;
    for (const write of writes) {
      const { before, after, origin } = write;
      const { values } = write.edit;
      if (this.reservation && (!origin || origin === 'history')) {
        for (const key in values) this.assignedEarly.add(key);
      }

      const starting = this.starting && origin === 'restore';
      // The usual case stays cheap: comparing is left to the save.
      if (origin === 'travel' || starting || travels.size) {
        for (const key of keysOf(before, after)) {
          if (!this.schema.owns(key) || origin === 'rollback') continue;
          if (origin === 'travel') {
            if (!travels.has(key)) travels.set(key, write);
          } else if (!Object.is(valueOf(before, key), valueOf(after, key))) {
            if (starting) this.base.set(key, valueOf(after, key));
            travels.delete(key);
          }
        }
      }
      if (origin !== 'travel' && !starting) this.onChange();
    }
  };
}
