import { NgZone, PendingTasks, signal, untracked } from '@angular/core';
import { IocStateError, ɵState } from 'ngx-ioc-state';
import { failure } from './failure';
import { linkToPage, PageLink } from './page';
import { Reconciler } from './reconciler';
import { Schema } from './schema';
import { Slot } from './slot';
import { runSteps, Steps } from './steps';
import { Place } from './storage';
import { Tracker } from './tracker';

/** Counted from the first change, not the last, so that steady typing cannot put a save off. */
const SAVE_DELAY_MS = 100;

interface Job {
  readonly start: () => Steps;
  readonly waiters: (() => void)[];
}

/** Decides when one state's storage is used, one job at a time, and reports how that went. */
export class Persister {
  readonly ready = signal(false);
  readonly error = signal<IocStateError | undefined>(undefined);
  readonly tracker: Tracker;
  readonly whenReady: Promise<void>;
  private readonly reconciler: Reconciler | undefined;
  private readonly zone: NgZone | null;
  /** Whether the storage answers with promises. */
  private readonly slow: boolean = false;
  /** The first is running. */
  private readonly jobs: Job[] = [];
  /** A failure that lasts is reported once, not at every keystroke. */
  private readonly reported = new Set<string>();
  private page: PageLink | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Whether `error` is about work that could not be done, not about data that was turned away. */
  private stalled = false;
  private closing = false;
  private savingSoon = false;
  private ended = false;

  constructor(
    readonly state: ɵState,
    readonly schema: Schema,
    readonly key: string,
    place: Place | undefined,
    private readonly sync: boolean,
    earlierWrite: Promise<void> | undefined,
  ) {
    this.zone = state.injector.get(NgZone, null);
    this.tracker = new Tracker(state, schema, () => this.schedule());
    if (!place) {
      this.ready.set(true);
      this.whenReady = Promise.resolve();
      return;
    }

    const slot = new Slot(place.open, key);
    const reconciler = new Reconciler(slot, schema, this.tracker, `"${key}"`, {
      reject: (error) => this.fail(error),
      settled: () => this.stalled && this.recover(),
      saved: (removed) => {
        this.recover();
        this.page?.announce(removed);
      },
    });
    this.reconciler = reconciler;
    this.whenReady = this.enqueue(() => this.load(reconciler, earlierWrite), true);
    if (!reconciler.loaded) this.tracker.awaitLoad();
    this.slow = !this.ready();
    if (this.slow) void this.whenReady.then(state.injector.get(PendingTasks).add());
    if (place.inPage) this.outsideZone(() => this.listen(reconciler, place.needsChannel));
  }

  flush(): Promise<void> {
    this.cancelTimer();
    return this.enqueue(this.reconcile);
  }

  clear(): Promise<void> {
    const steps = this.reconciler?.clear();
    return steps ? this.enqueue(() => steps) : this.whenReady;
  }

  /** Gives a promise if the last write is still under way. */
  end(): Promise<void> | undefined {
    this.tracker.end();
    const { page } = this;
    // The page stays linked for the last write, which may need its closing, and tells other tabs.
    const saved = this.flush();
    this.ended = true;
    const release = (): void => {
      this.tracker.endWait();
      this.page = undefined;
      page?.close();
    };
    if (this.jobs.length) return saved.then(release);
    release();
    return undefined;
  }

  fail(cause: unknown, stalled = false): void {
    this.stalled = stalled;
    const error =
      cause instanceof IocStateError
        ? cause
        : failure('UNSTORABLE_VALUE', `"${this.key}" could not be saved`, cause);
    this.error.set(error);
    if (this.reported.has(error.message)) return;
    this.reported.add(error.message);
    this.state.committer.report(error);
  }

  private recover(): void {
    this.reported.clear();
    this.error.set(undefined);
  }

  private *load(reconciler: Reconciler, earlierWrite: Promise<void> | undefined): Steps {
    try {
      // A service that is made again at once must see what its last instance is still saving.
      yield earlierWrite;
      yield* reconciler.read();
      if (reconciler.outdated) this.schedule();
    } finally {
      this.tracker.limitWait();
      this.ready.set(true);
    }
  }

  private readonly reconcile = (): Steps => this.reconciler!.reconcile(this.sync && !this.ended);

  private listen(reconciler: Reconciler, needsChannel: boolean): void {
    const catchUp = (): void => {
      reconciler.markStale();
      if (this.sync) void this.flush();
    };
    this.page = linkToPage(this.key, needsChannel, {
      onPause: () => void this.flush(),
      // Chromium often drops a write that begins as late as `onClose`.
      onExit: () => this.saveSoon(),
      onClose: () => {
        this.closing = true;
        this.saveAtClose();
      },
      onReturn: () => {
        this.closing = false;
        catchUp();
      },
      onForeignWrite: (removed) => {
        if (removed) reconciler.forgetWrites();
        catchUp();
      },
    });
  }

  private schedule(): void {
    if (!this.reconciler || this.ended) return;
    // A closing page runs no more timers, and its other listeners may still make changes.
    if (this.closing) this.saveSoon();
    if (this.timer !== undefined) return;
    this.outsideZone(() => {
      this.timer = setTimeout(() => this.flush(), SAVE_DELAY_MS);
      if (this.slow) this.page?.watchExit(true);
    });
  }

  /** In a microtask, which joins a burst and lets an open commit end. */
  private saveSoon(): void {
    if (this.savingSoon) return;
    this.savingSoon = true;
    queueMicrotask(() => {
      this.savingSoon = false;
      this.saveAtClose();
    });
  }

  private saveAtClose(): void {
    const reconciler = this.reconciler!;
    if (!this.slow || reconciler.stale) return void this.flush();
    // The page will not live to see a read answered, and no other tab has told of a write.
    // The timer stays, for a page that turns out to live on.
    runSteps(
      this.guarded(() => reconciler.write()),
      () => undefined,
    );
  }

  private cancelTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private enqueue(start: () => Steps, atOnce = false): Promise<void> {
    const { jobs } = this;
    if (!this.reconciler || (this.ended && start === this.reconcile)) {
      return new Promise((resolve) => jobs.at(-1)?.waiters.push(resolve) ?? resolve());
    }
    return new Promise((resolve) => {
      const last = jobs.at(-1);
      if (jobs.length > 1 && last!.start === start) return void last!.waiters.push(resolve);
      if (jobs.push({ start, waiters: [resolve] }) > 1) return;
      const { committer } = this.state;
      // What an open commit has written may yet be taken back.
      if (committer.commit && !atOnce) committer.queue.push(this.runFirst);
      else this.runFirst();
    });
  }

  private readonly runFirst = (): void =>
    untracked(() =>
      runSteps(this.guarded(this.jobs[0].start), () => {
        this.jobs.shift()!.waiters.forEach((resolve) => resolve());
        if (this.jobs.length) this.runFirst();
        else if (this.timer === undefined) this.page?.watchExit(false);
      }),
    );

  private *guarded(start: () => Steps): Steps {
    try {
      yield* start();
    } catch (error) {
      this.fail(error, true);
    }
  }

  /** Neither a timer nor an event that changes nothing should cost a change detection. */
  private outsideZone<T>(work: () => T): T {
    return this.zone ? this.zone.runOutsideAngular(work) : work();
  }
}
