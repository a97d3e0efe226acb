import { IocStateError } from 'ngx-ioc-state';
import { Path } from './defaults';
import { ABSENT, Entries, equal, toObject, valueOf } from './entries';
import { failure } from './failure';
import { parseStored, printStored, StoredPart } from './format';
import { Schema } from './schema';
import { Slot } from './slot';
import { Steps } from './steps';
import { Tracker } from './tracker';

/** For how long a tab puts back a write of its own that another tab wrote over unawares. */
const RACE_MS = 60_000;

export interface ReconcilerHost {
  /** Reports data that was turned away. Failures that stop the work are thrown instead. */
  reject(error: unknown): void;
  /** Nothing is left to save. */
  settled(): void;
  /** The stored text was replaced or removed. */
  saved(removed: boolean): void;
}

/** Brings a state and its stored text into agreement, key by key, without losing either's data. */
export class Reconciler {
  /** Whether a read has succeeded. */
  loaded = false;
  /** Whether storage needs a write even if the state has no changes: a migration's or a race's. */
  outdated = false;
  /** The stored text, or `undefined` while it is not known to be safe to write over. */
  private text: string | null | undefined;
  /** What that text holds, keys that only another release persists included. */
  private stored: Entries = new Map();
  private removed: readonly Path[] = [];
  private revisions = new Map<string, number>();
  private readonly writtenAt = new Map<string, number>();
  /** Other tabs' values that the state does not have yet. */
  private readonly news: Entries = new Map();
  /** A text that must be backed up before it is written over. */
  private endangered: string | undefined;
  private clears = 0;
  /** Counted, because a read that is under way may not see the write that a notice tells of. */
  private notices = 0;
  private noticesRead = 0;

  constructor(
    private readonly slot: Slot,
    private readonly schema: Schema,
    private readonly tracker: Tracker,
    private readonly label: string,
    private readonly host: ReconcilerHost,
  ) {}

  /** Whether someone else may have written since the last read began. */
  get stale(): boolean {
    return this.notices > this.noticesRead;
  }

  markStale(): void {
    this.notices++;
  }

  /** Saves unsaved changes and, if `follow`, takes in those of other tabs. */
  *reconcile(follow: boolean): Steps {
    const due = !this.loaded || this.outdated || (follow && this.stale);
    // Each write follows a read, so that it keeps other tabs' keys and spares a newer release's.
    if (due || this.tracker.changes().size) yield* this.read();
    try {
      if (follow) this.adopt();
    } catch (error) {
      this.host.reject(error);
    }
    yield* this.write();
  }

  *read(): Steps {
    const { clears, notices } = this;
    const text = yield* this.slot.read();
    if (clears !== this.clears) return;
    this.noticesRead = notices;
    if (text === this.text) return;

    const first = !this.loaded;
    this.loaded = true;
    this.text = undefined;
    try {
      if (text === null) this.forget();
      else if (text !== this.endangered && this.absorb(text, first)) this.endangered = text;
    } catch (error) {
      this.forget();
      if (error instanceof IocStateError && error.code === 'NEWER_DATA') throw error;
      this.host.reject(error);
      this.endangered = text!;
    } finally {
      this.tracker.endWait();
    }
    if (text === this.endangered) yield* this.slot.backUp(text);
    this.endangered = undefined;
    this.text = text;
  }

  *write(): Steps {
    if (this.text === undefined) return;
    const { tracker } = this;
    const current = tracker.current();
    const changes = tracker.changes(current);
    if (!changes.size && !this.outdated) return this.host.settled();

    const stored = new Map([...Object.entries(current), ...this.stored, ...changes]);
    const revisions = new Map(this.revisions);
    for (const key of changes.keys()) revisions.set(key, (revisions.get(key) ?? 0) + 1);
    const part = this.schema.toPart(toObject(stored), this.removed);
    const text = printStored({ ...part, revisions }, this.label);

    // A write that reports a failure may have landed all the same.
    tracker.markUnsaved(changes.keys());
    yield* this.slot.write(text);
    tracker.markSaved(changes);
    for (const key of changes.keys()) {
      this.writtenAt.set(key, Date.now());
      this.news.delete(key);
    }
    this.text = text;
    this.stored = stored;
    this.revisions = revisions;
    this.outdated = false;
    this.host.saved(false);
  }

  /** Drops unsaved changes and any read under way, and gives the steps that remove the text. */
  clear(): Steps {
    this.clears++;
    this.loaded = true;
    this.tracker.endWait();
    return this.remove(this.tracker.changes());
  }

  /** After a removal revisions start again, and a lower one is no sign of a race. */
  forgetWrites(): void {
    this.writtenAt.clear();
  }

  private *remove(dropped: Entries): Steps {
    this.tracker.markSaved(dropped);
    this.text = undefined;
    this.forget();
    yield* this.slot.remove();
    this.text = null;
    this.host.saved(true);
  }

  private forget(): void {
    this.stored = new Map();
    this.removed = [];
    this.outdated = false;
    this.news.clear();
    this.forgetWrites();
  }

  /** Takes in a text that this tab did not write. Returns whether a save would lose some of it. */
  private absorb(text: string, first: boolean): boolean {
    const { schema, tracker, label } = this;
    const part = parseStored(text, schema.version, label);
    const values = schema.read(part, label);
    const previous = this.stored;

    const migrated = part.version < schema.version;
    this.outdated = this.mendRaces(part.revisions, values) || migrated;
    const foreign = Object.entries(part.state).filter(([key]) => !schema.owns(key));
    this.stored = new Map([...(migrated ? [] : foreign), ...values]);
    this.removed = part.removed;

    if (first && !tracker.gaveUp) return this.refusable(() => tracker.load(values));
    for (const key of new Set([...previous.keys(), ...values.keys()])) {
      const value = values.has(key) ? values.get(key) : valueOf(schema.defaults, key);
      if (schema.owns(key) && !(previous.has(key) && equal(previous.get(key), value))) {
        this.news.set(key, value);
      }
    }
    if (first) this.adopt();
    return first && this.news.size > 0;
  }

  /**
   * No storage reads and writes in one step, so another tab may have written over a key unawares.
   * Such a key goes back with the revision that it had: a new one would make two tabs that are
   * both mending outbid each other for ever.
   */
  private mendRaces(revisions: StoredPart['revisions'], values: Entries): boolean {
    const known = this.revisions;
    this.revisions = new Map(revisions);
    if (!revisions) this.forgetWrites();
    let raced = false;
    for (const [key, time] of this.writtenAt) {
      const revision = known.get(key) ?? 0;
      if (Date.now() - time < RACE_MS && (this.revisions.get(key) ?? 0) < revision) {
        this.revisions.set(key, revision);
        values.set(key, this.stored.has(key) ? this.stored.get(key) : ABSENT);
        raced = true;
      }
    }
    return raced;
  }

  private adopt(): void {
    if (this.news.size) this.refusable(() => this.tracker.adopt(this.news));
  }

  private refusable<T>(restore: () => T): T {
    try {
      return restore();
    } catch (cause) {
      throw failure('INVALID_DATA', `${this.label} was refused`, cause);
    }
  }
}
