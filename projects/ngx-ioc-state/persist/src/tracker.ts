import { NgZone } from '@angular/core';
import {
  ɵcarry,
  ɵDictionary,
  ɵEngine,
  ɵisContainer,
  ɵJournal,
  ɵrestore,
  ɵrestoreAtStartup,
  ɵshare,
  ɵState,
  ɵWrite,
} from 'ngx-ioc-state';
import { Subscription } from 'rxjs';
import { ABSENT, Entries, entriesAt, keysOf, patch, valueOf } from './entries';
import { Change, Merger } from './merge';
import { restoreEntries } from './restore-entries';
import { Schema } from './schema';

declare const ngDevMode: unknown;

/** How many commits are kept for a replay once a read has failed. Storage may never come back. */
const PATIENCE = 1000;

/** The state's side of persistence: what has changed, and how stored values get in. */
export class Tracker {
  readonly merger: Merger;
  /** The first write since the storage key changed. Nothing from there on is the old key's. */
  limit: ɵWrite | undefined;
  /** Whether the changes made before a load are carried onto it, rather than replayed. */
  carries = false;
  private readonly journal: ɵJournal;
  private readonly zone: NgZone | null;
  private readonly subscription: Subscription;
  /** The persisted keys as they were at the last load or `cut`. */
  private base: ɵDictionary;
  /** What was loaded for the keys that nobody has changed since. The URL may show another value. */
  private loaded: Entries = new Map();
  private replaced = false;
  /**
   * For each key that the app has not changed since, the time travel that left its real value.
   * It is the write, not the value, because a rollback corrects writes in place.
   */
  private readonly travels = new Map<string, ɵWrite>();
  private reservation: ReturnType<ɵJournal['reserve']> | undefined;
  private stopCounting: (() => void) | undefined;
  private patience = Infinity;
  private readonly assignedEarly = new Set<string>();
  /** What the URL or the server sets while the service is being built is no change to save. */
  private starting = true;
  /** Whether the URL and the server still have a say in what is loaded. */
  private ranked = true;

  constructor(
    private readonly state: ɵState,
    private readonly schema: Schema,
    private readonly onChange: () => void,
  ) {
    this.merger = new Merger(state, schema);
    this.journal = state.injector.get(ɵJournal);
    this.zone = state.injector.get(NgZone, null);
    this.base = schema.select(state.peek());
    this.subscription = this.journal.confirmations.subscribe(onChange);
    const keeps = (): ɵWrite[] => [...this.travels.values(), ...(this.limit ? [this.limit] : [])];
    this.subscription.add(state.hook({ committed: this.onCommit, keeps }));
    queueMicrotask(() => (this.starting = false));
  }

  /** The persisted keys, less the changes that no `cut` has taken. */
  get agreed(): ɵDictionary {
    return this.base;
  }

  end(): void {
    this.subscription.unsubscribe();
  }

  /** Forgets a user. The persisted keys are back at their defaults, or were changed from there. */
  restart(): void {
    this.base = this.schema.defaults;
    this.loaded = new Map();
    this.travels.clear();
    this.assignedEarly.clear();
    this.limit = undefined;
    this.patience = Infinity;
    this.replaced = this.carries = this.ranked = false;
  }

  /** The persisted keys, without time travel and pending optimistic changes. */
  current(limited = true): ɵDictionary {
    const { limit } = this;
    return this.journal.confirmed(this.state, (value, view) => {
      const real = [...this.travels].map(
        ([key, w]) => [key, valueOf(view(w).before, key)] as const,
      );
      const shown = limited && limit ? view(limit).before : value;
      return patch(this.schema.select(shown), new Map(real));
    });
  }

  /** What has changed since the last call, if anything. */
  cut(): Change | undefined {
    const { schema, base, loaded, replaced } = this;
    const after = this.current();
    const keys = replaced ? keysOf(base, after) : schema.differing(base, after);
    if (!keys.length) return undefined;
    const before = replaced ? undefined : patch(base, loaded);
    for (const key of keys) loaded.delete(key);
    this.base = after;
    this.replaced = false;
    return { before, after, keys };
  }

  /** Keeps the mutations from now on, for `load` to replay. */
  awaitLoad(): void {
    if (this.carries) return;
    this.reservation = this.journal.reserve(this.state);
    this.stopCounting = this.state.injector.get(ɵEngine).hook({ committed: this.countDown });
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
   * Applies what the first read found, and throws if a plugin refuses it. Returns whether a change
   * that could not be replayed may have put some of that out of reach.
   */
  load(entries: Entries): boolean {
    const { state, reservation, ranked } = this;
    let allowed = entries;
    if (ranked) {
      allowed = new Map();
      const claim = (values: ɵDictionary): unknown => (allowed = new Map(Object.entries(values)));
      ɵrestoreAtStartup(state, 'storage', Object.fromEntries(entries), claim);
    }
    if (this.carries) {
      this.adopt(patch(this.base, allowed));
    } else if (allowed.size) {
      this.reservation = undefined;
      this.apply(allowed, (values) => {
        if (reservation) reservation.fill(values);
        else if (ranked) ɵrestoreAtStartup(state, 'storage', values);
        else ɵrestore(state, values);
      });
      this.base = patch(this.base, allowed);
    }
    this.loaded = new Map(entries);
    if (this.carries) return this.patience < 0;

    const hidden = [...this.assignedEarly].find((key) => ɵisContainer(allowed.get(key)));
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && hidden !== undefined) {
      console.warn(
        `ngx-ioc-state: "${state.name}.${hidden}" was assigned before storage had been read, so it replaces the saved value, which is backed up. Wait for whenReady(), or use a @Mutation, which can be replayed.`,
      );
    }
    return hidden !== undefined;
  }

  /**
   * Makes the state what is `stored`, with its unsaved and its pending changes on top. Gives the
   * same data, made of the state's own objects wherever those are equal.
   */
  adopt(stored: ɵDictionary): ɵDictionary {
    const { state, schema, base, loaded } = this;
    const news = entriesAt(stored, schema.differing(patch(base, loaded), stored));
    if (!news.size || state.destroyed || this.replaced) return stored;

    const theirs = patch(base, news);
    // A carry matches rows by id, but does not heed the order of an object's keys.
    let agreed = ɵcarry(state, base, theirs, base, { spell: schema.spell });
    if (schema.differing(agreed, theirs).length) agreed = ɵshare(agreed, theirs);
    const after = this.current();
    const unsaved = { before: base, after, keys: schema.differing(base, after) };
    const next = unsaved.keys.length ? this.merger.merge([unsaved], agreed) : agreed;
    const fresh = entriesAt(next, schema.differing(after, next));
    if (fresh.size) {
      const receive = (work: () => void): void => this.journal.receive(work, 'persist()');
      this.apply(fresh, (values) => ɵrestore(state, values), receive);
    }
    for (const key of news.keys()) loaded.delete(key);
    this.base = agreed;
    return patch(agreed, loaded);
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
      atStartup && this.ranked
        ? ɵrestoreAtStartup(state, 'storage', values)
        : ɵrestore(state, values),
    );
  }

  /** Has every key saved, also one that storage holds differently though the state did not change. */
  markReplaced(): void {
    this.travels.clear();
    this.replaced = true;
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
  }

  private readonly countDown = (): void => {
    if (this.patience--) return;
    this.carries = true;
    // In the queue, because the journal is still recording the commit that is closing.
    this.state.committer.queue.push(() => this.endWait());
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
            if (starting) this.base = patch(this.base, entriesAt(after, [key]));
            travels.delete(key);
          }
        }
      }
      if (origin !== 'travel' && !starting) this.onChange();
    }
  };
}
