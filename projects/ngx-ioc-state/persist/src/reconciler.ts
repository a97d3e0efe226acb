import { IocStateError, ɵDictionary } from 'ngx-ioc-state';
import { Entries, entriesAt, keysOf, patch } from './entries';
import { coded, failure } from './failure';
import { parseStored, printStored, ResetRule, StoredPart } from './format';
import { Steps } from './jobs';
import { covers, fingerprint, Marks } from './marks';
import { Outbox } from './outbox';
import { Save, Saves } from './saves';
import { Schema } from './schema';
import { Slot } from './slot';
import { Status } from './status';
import { Tracker } from './tracker';

export interface ReconcilerHost {
  /** Whether a sign-out is under way, so that storage must be left alone for now. */
  interrupted(): boolean;
  /** Whether a text was left by a user who has signed out. */
  isStale(text: string): boolean;
  /** What a sign-out does to the text, unless its key says so already. */
  rule(): ResetRule | undefined;
  /** Whether a sign-out would mistake a text that lacks the rule. */
  readonly needsRule: boolean;
  /** The stored text was replaced or removed. */
  saved(removed: boolean): void;
}

/** A text that can be used, and what it holds. */
interface Copy extends Pick<StoredPart, 'removed' | 'revisions'> {
  /** Of the keys that this release persists, those of which the text says something. */
  values: Entries;
  /** The keys that only another release persists. */
  readonly foreign: ɵDictionary;
  readonly marks: Marks;
  /** Whether it must be written again even if nothing changes, as after a migration. */
  readonly outdated?: boolean;
  /** Whether this tab made it. */
  readonly mine?: boolean;
}

const NO_MARKS: Marks = /* @__PURE__ */ new Map();

/** Brings a state and its stored text into agreement: that text, with this tab's saves on it. */
export class Reconciler {
  /** Whether a read has succeeded. */
  loaded = false;
  /** Whether the page has slept since the last read, and may have missed a removal. */
  slept = false;
  /** Whether it has found saves that a closed page left. */
  hasInherited = false;
  private readonly saves: Saves;
  private readonly outbox: Outbox | undefined;
  private readonly label: string;
  /** The stored text, or `undefined` while it is not known to be safe to write over. */
  private text: string | null | undefined;
  private copy: Copy | undefined;
  /** The persisted keys that some text has had. One that a later text lacks is at its default. */
  private readonly mentioned = new Set<string>();
  /** Another tab's text, which a write that had not heard of it may have replaced. */
  private overheard: string | undefined;
  /** A text to back up. Unless that is `optional`, it is not written over before. */
  private endangered: { readonly text: string; readonly optional?: boolean } | undefined;
  private importing = false;
  private cutIsOwed = false;
  private removals = 0;
  /** Counted, because a read that is under way may not see the write that a notice tells of. */
  private notices = 0;
  private noticesRead = 0;

  constructor(
    private readonly slot: Slot,
    private readonly schema: Schema,
    private tracker: Tracker | undefined,
    private readonly status: Status,
    private readonly host: ReconcilerHost,
    private readonly merger = tracker!.merger,
  ) {
    this.saves = new Saves(merger);
    const { extras } = slot.place;
    this.outbox = extras && new extras.Outbox(slot.key, schema);
    this.label = `"${slot.key}"`;
  }

  /** Whether someone else may have written since the last read began. */
  get stale(): boolean {
    return this.notices > this.noticesRead;
  }

  /** Whether the text lacks a save that this tab has seen, which its own tab should put back. */
  get waiting(): boolean {
    return this.saves.isAheadOf(this.marks);
  }

  /** Whether storage holds the data in an older form. */
  get outdated(): boolean {
    return !!this.copy?.outdated;
  }

  private get marks(): Marks {
    return this.copy?.marks ?? NO_MARKS;
  }

  /** Hears that storage may have changed: to this text, or by a removal. */
  notice(text?: string | null): void {
    this.notices++;
    if (text === null) this.saves.forget();
    if (text !== undefined) this.overheard = text ?? undefined;
  }

  /** Fixes what the next write will hold. Before a load, changes stay in the state. */
  cut(evenEarly = false): void {
    this.cutIsOwed = !this.loaded && !evenEarly;
    const change = !this.cutIsOwed && this.tracker?.cut();
    if (!change) return;
    this.importing ||= !change.before;
    this.saves.add(change, this.text?.length ?? 0);
  }

  /** From now on it neither reads nor writes the state. */
  detach(): void {
    this.tracker?.endWait();
    this.tracker = undefined;
  }

  *read(): Steps {
    const { notices } = this;
    if (this.halted()) return;
    const text = yield* this.slot.read();
    if (this.halted()) return;
    this.take(text, notices);
    yield* this.backUp();
  }

  /** Writes this tab's saves and, if `follow`, takes in those of other tabs. */
  *reconcile(follow: boolean, patient: boolean): Steps {
    const isCurious = this.stale && (follow || !this.saves.isEmpty);
    if (!this.loaded || (isCurious && !this.isDue(patient))) yield* this.read();
    if (this.cutIsOwed) this.cut();
    try {
      do {
        yield* this.backUp();
        if (this.isDue(patient) && !this.halted()) yield* this.save(patient);
      } while (this.endangered && !this.halted());
    } finally {
      if (!(patient && this.waiting) && !this.halted()) this.follow(follow);
    }
    if (this.text === undefined || this.isDue(false)) return;
    this.status.settle();
    this.outbox?.empty();
  }

  /** Puts the saves that are not stored yet where they outlast the page, if the storage needs that. */
  leaveWord(): void {
    const { outbox, saves, marks } = this;
    const missing = saves.missingFrom(marks);
    if (!outbox || !missing.length || this.halted()) return;
    saves.mark(missing, marks);
    outbox.leave(missing, this.text?.length ?? 0, this.host.rule());
  }

  /** Writes onto the text as it was last seen, for a page that will not see a read answered. */
  *writeUnread(begun: () => void): Steps {
    if (this.text === undefined || this.endangered || this.halted() || !this.isDue(false)) return;
    const [text, done] = this.compose(false);
    queueMicrotask(begun);
    yield* this.slot.write(text);
    done();
  }

  /** Drops unsaved changes and any work under way, and gives the steps that remove the text. */
  clear(): Steps {
    this.removals++;
    this.loaded = true;
    this.tracker?.endWait();
    this.tracker?.cut();
    this.saves.forget(true);
    this.outbox?.empty(true);
    return this.remove();
  }

  private *remove(): Steps {
    this.text = this.copy = this.endangered = undefined;
    try {
      yield* this.slot.remove();
    } finally {
      this.removals--;
    }
    this.text = null;
    this.status.recover();
    this.host.saved(true);
  }

  private halted(): boolean {
    return this.host.interrupted() || this.removals > 0;
  }

  private isDue(patient: boolean): boolean {
    return this.outdated || this.saves.missingFrom(this.marks, patient).length > 0;
  }

  private *save(patient: boolean): Steps {
    const { notices } = this;
    let done: (() => void) | undefined;
    yield* this.slot.update((stored) => {
      if (this.halted()) return undefined;
      this.take(stored, notices);
      if (this.importing && this.copy && !this.host.isStale(stored!))
        this.endangered ??= { text: stored!, optional: true };
      this.importing = false;
      if (this.endangered || !this.isDue(patient)) return undefined;
      let text: string;
      [text, done] = this.compose(patient);
      return text;
    });
    done?.();
  }

  /** The next text, and what to call once it is stored. */
  private compose(patient: boolean): [string, () => void] {
    const { copy, saves } = this;
    const missing = saves.missingFrom(this.marks, patient);
    const values = this.merged(missing);
    const revisions = new Map(copy?.revisions);
    for (const key of new Set(missing.flatMap(({ keys }) => keys))) {
      revisions.set(key, (revisions.get(key) ?? 0) + 1);
    }
    // The first text in a storage of the user's own is plain format 1, known by its fingerprint.
    const isUnsigned = this.slot.place.own && !copy && missing.every(({ mark }) => !mark);
    let marks = isUnsigned ? NO_MARKS : saves.mark(missing, this.marks);
    const foreign = copy?.foreign ?? {};
    const part = this.schema.toPart({ ...values, ...foreign }, copy?.removed);
    const text = printStored(
      { ...part, revisions, marks, reset: this.host.rule() },
      this.schema.codecs,
      this.label,
    );
    if (isUnsigned) {
      for (const save of missing) save.mark = [fingerprint(text), 1];
      marks = new Map([missing[0].mark!]);
    }

    const done = (): void => {
      for (const save of missing) save.landed = true;
      this.text = text;
      const all = this.complete(entriesAt(values, keysOf(this.schema.defaults, values)));
      this.copy = { values: all, foreign, removed: part.removed, revisions, marks, mine: true };
      this.status.recover();
      this.host.saved(false);
    };
    return [text, done];
  }

  /** What is stored, with these saves on it. Where nothing is stored, this tab's values count. */
  private merged(missing: readonly Save[]): ɵDictionary {
    const { copy } = this;
    if (!copy) return this.merger.merge(missing.slice(1), missing[0].after);
    const own = missing[0]?.before ?? this.tracker?.agreed ?? this.schema.defaults;
    return this.merger.merge(missing, patch(own, copy.values));
  }

  private follow(intoState: boolean): void {
    const { copy, tracker, saves } = this;
    if (!copy || !tracker || !intoState) return;
    const missing = saves.missingFrom(copy.marks);
    saves.see(copy.marks);
    try {
      const shared = tracker.adopt(this.merged(missing));
      // So the next save finds at a glance that nobody else has changed anything.
      if (!missing.length) copy.values = entriesAt(shared, [...copy.values.keys()]);
    } catch (cause) {
      this.status.fail(failure('INVALID_DATA', `${this.label} was refused`, cause));
    }
  }

  /** Takes note of what a read has found. */
  private take(text: string | null, notices: number): void {
    const { overheard, slept, marks, copy } = this;
    const first = !this.loaded;
    this.noticesRead = notices;
    this.loaded = true;
    this.slept = false;
    this.overheard = undefined;
    if (text !== this.text) {
      this.text = this.copy = this.endangered = undefined;
      try {
        if (text !== null) {
          this.copy = this.host.isStale(text) ? this.inPlaceOfStale(copy) : this.open(text, first);
        }
      } catch (cause) {
        const error = coded('UNREADABLE_DATA', `${this.label} is damaged`, cause);
        if (error.code === 'NEWER_DATA') throw error;
        this.status.fail(error);
        this.endangered = { text: text! };
      } finally {
        this.tracker?.endWait();
      }
      this.text = text;
      const isStranger = slept && ![...marks.keys()].some((tab) => this.marks.has(tab));
      if (!this.copy?.revisions || isStranger) this.saves.forget();
      if (this.saves.confirm(this.marks)) this.host.saved(false);
    }
    for (const save of this.outbox?.collect(this.host.isStale) ?? []) {
      this.saves.inherit(save);
      this.hasInherited = true;
    }
    if (overheard && overheard !== text && !first) this.rescue(overheard);
  }

  /**
   * A page that has not heard of a sign-out may write the last user's text over the next user's.
   * That is written over in turn. Only in Web Storage can it come after the sweep, and unnoticed.
   */
  private inPlaceOfStale(last: Copy | undefined): Copy | undefined {
    if (!last && this.slot.place.needsChannel) return undefined;
    const empty = { values: new Map(), foreign: {}, removed: [], marks: NO_MARKS };
    return { ...empty, revisions: new Map(), ...last, outdated: true, mine: true };
  }

  /**
   * A page that is held up, as by a dialog, reads an old text from Web Storage and writes over what
   * others saved meanwhile. Those tabs may be gone, so it builds on the text that it hears of.
   */
  private rescue(text: string): void {
    const { copy, saves } = this;
    try {
      if (!copy?.mine || this.host.isStale(text)) return;
      const { marks = NO_MARKS, version } = parseStored(text, this.schema, this.label);
      const isFuller = !covers(copy.marks, marks) && covers(marks, saves.othersIn(copy.marks));
      if (isFuller && version === this.schema.version) {
        this.copy = { ...this.open(text, false), outdated: true, mine: true };
      }
    } catch {
      // It is no longer stored, so there is nothing to report or to back up.
    }
  }

  private open(text: string, first: boolean): Copy {
    const { schema, label } = this;
    const part = parseStored(text, schema, label);
    const values = schema.read(part, label);
    const migrated = part.version < schema.version;
    if (migrated) this.endangered = { text, optional: true };
    try {
      if (first && this.tracker?.load(values)) this.endangered = { text };
    } catch (cause) {
      throw failure('INVALID_DATA', `${label} was refused`, cause);
    }

    const { host } = this;
    // Only at a load is another rule corrected, or two releases would do so for ever.
    const lacksRule =
      host.needsRule && (first || !part.reset) && part.reset?.on !== host.rule()?.on;
    const foreign = Object.entries(part.state).filter(([key]) => !migrated && !schema.owns(key));
    return {
      values: this.complete(values),
      foreign: Object.fromEntries(foreign),
      removed: part.removed,
      revisions: part.revisions,
      marks: part.marks ?? (this.slot.place.own ? new Map([[fingerprint(text), 1]]) : NO_MARKS),
      outdated: migrated || lacksRule,
    };
  }

  private complete(values: Entries): Entries {
    for (const key of values.keys()) this.mentioned.add(key);
    return new Map([...entriesAt(this.schema.defaults, [...this.mentioned]), ...values]);
  }

  private *backUp(): Steps {
    const { endangered } = this;
    if (!endangered || this.halted()) return;
    try {
      yield* this.slot.backUp(endangered.text);
    } catch (error) {
      if (!endangered.optional) throw error;
      // A slot throws nothing else.
      this.status.fail(error as IocStateError);
    }
    this.endangered = undefined;
  }
}
