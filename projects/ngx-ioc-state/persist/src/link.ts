import { NgZone, PendingTasks } from '@angular/core';
import { IocStateError, ɵState } from 'ngx-ioc-state';
import { coded } from './failure';
import { ResetRule } from './format';
import { Jobs, Steps } from './jobs';
import { linkToPage, PageLink } from './page';
import { Reconciler, ReconcilerHost } from './reconciler';
import { Schema } from './schema';
import { Slot } from './slot';
import { Status } from './status';
import { Tracker } from './tracker';

/** Counted from the first change, not the last, so that steady typing cannot put a save off. */
const SAVE_DELAY_MS = 100;
/** How long another tab gets to put back a save of its own that was written over. */
const GRACE_MS = 3000;

type Timer = ReturnType<typeof setTimeout>;

export interface LinkHost extends Omit<ReconcilerHost, 'saved'> {
  readonly state: ɵState;
  readonly schema: Schema;
  readonly tracker: Tracker;
  readonly status: Status;
  readonly sync: boolean;
  /** The first read has ended, well or not. */
  ready(): void;
}

/** One state's time under one storage key. It decides when that storage is used. */
export class Link {
  private readonly reconciler: Reconciler;
  private readonly zone: NgZone | null;
  private readonly jobs: Jobs;
  /** Whether the storage answers with promises. */
  private slow = false;
  private page: PageLink | undefined;
  private timer: Timer | undefined;
  private grace: Timer | undefined;
  private closing = false;
  /** While the page is frozen: the saves that wait for its return. */
  private frozen: (() => void)[] | undefined;
  private savingSoon = false;
  private ended = false;
  private onDone: (() => void) | undefined;
  private abandoned = false;
  /** However late the last write lands, it counts as older than the next sign-out. */
  private lastRule: ResetRule | undefined;

  constructor(
    readonly slot: Slot,
    private readonly host: LinkHost,
  ) {
    const { state, schema, tracker, status } = host;
    const problem = `"${slot.key}" could not be saved`;
    this.zone = state.injector.get(NgZone, null);
    const failed = (cause: unknown): void =>
      status.fail(coded('UNSTORABLE_VALUE', problem, cause), true);
    this.jobs = new Jobs(failed, {
      later: (work, ms) => this.later(work, ms),
      overdue: () => {
        const silence = `The storage of "${slot.key}" has not answered for 10 seconds`;
        status.fail(new IocStateError('STORAGE_FAILED', silence), true);
        this.becomeReady();
      },
      idle: () => this.idle(),
    });
    this.reconciler = new Reconciler(slot, schema, tracker, status, {
      ...host,
      interrupted: () => {
        if (this.abandoned || !host.interrupted()) return this.abandoned;
        // The sign-out may yet spare this key.
        queueMicrotask(() => this.flush());
        return true;
      },
      rule: () => (this.ended ? this.lastRule : host.rule()),
      saved: (removed) => this.page?.announce(removed),
    });
  }

  /** Reads the key, once `earlier` work on it has ended. */
  open(earlier: Promise<void> | undefined): void {
    const { state, tracker } = this.host;
    const { place } = this.slot;
    if (place.inPage) this.outsideZone(() => this.listen());
    const loading = this.jobs.add(() => this.load(earlier));
    this.slow = this.jobs.busy;
    if (!this.reconciler.loaded && !this.ended) tracker.awaitLoad();
    if (this.slow) void loading.then(state.injector.get(PendingTasks).add());
  }

  flush(): Promise<void> {
    return this.save(this.reconcile);
  }

  clear(): Promise<void> {
    const steps = this.reconciler.clear();
    return this.afterCommit(() => this.jobs.add(() => steps));
  }

  schedule(): void {
    if (this.ended) return;
    // A closing page runs no more timers, and its other listeners may still make changes.
    if (this.closing) this.saveSoon();
    if (this.timer !== undefined) return;
    this.timer = this.later(() => this.save(this.reconcilePatiently), SAVE_DELAY_MS);
    if (this.slow) this.outsideZone(() => this.page?.watchExit(true));
  }

  /** Lets go of the state, and saves what it has now. Gives a promise if that takes time. */
  close(onDone: () => void): Promise<void> | undefined {
    const { reconciler } = this;
    const { state } = this.host;
    this.ended = true;
    this.onDone = onDone;
    this.lastRule = this.host.rule();
    const saved = this.afterCommit(() => {
      // Nothing more can happen to a state that has ended, so it may wait for the load.
      if (reconciler.loaded || !state.destroyed || this.abandoned) {
        if (!this.abandoned) reconciler.cut(true);
        reconciler.detach();
      }
      return this.flush();
    });
    return this.jobs.busy || state.committer.commit ? saved : undefined;
  }

  /** Drops all that is not stored yet. */
  abandon(): void {
    this.abandoned = true;
    this.reconciler.detach();
  }

  private *load(earlier: Promise<void> | undefined): Steps {
    try {
      // A service that is made again at once must see what its last instance is still saving.
      yield earlier;
      yield* this.reconciler.read();
      if (this.reconciler.hasInherited) yield* this.reconciler.reconcile(true, false);
      if (this.reconciler.outdated) this.schedule();
      if (this.reconciler.loaded) this.host.status.settle();
    } finally {
      this.becomeReady();
    }
  }

  private becomeReady(): void {
    if (this.ended) return;
    this.host.tracker.limitWait();
    this.host.ready();
  }

  private readonly reconcile = (patient = false): Steps =>
    this.reconciler.reconcile(this.host.sync && !this.ended, patient);
  private readonly reconcilePatiently = (): Steps => this.reconcile(true);

  private save(job: () => Steps): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.afterCommit(() => {
      const { reconciler, jobs, frozen } = this;
      reconciler.cut();
      // A transaction that a frozen page began would hold up every other tab.
      if (!frozen || !this.slot.place.extras) return jobs.add(job);
      return new Promise((resolve) => frozen.push(() => resolve(jobs.add(job))));
    });
  }

  /** What an open commit has written may yet be taken back. */
  private afterCommit(work: () => Promise<void>): Promise<void> {
    const { commit, queue } = this.host.state.committer;
    return commit ? new Promise((resolve) => queue.push(() => resolve(work()))) : work();
  }

  private idle(): void {
    const { ended, page, reconciler } = this;
    if (this.timer === undefined) page?.watchExit(false);
    if (reconciler.waiting && !ended) {
      // Once only: if that save fails, the next change tries again.
      this.grace ??= this.later(() => this.flush(), GRACE_MS);
    } else {
      clearTimeout(this.grace);
      this.grace = undefined;
    }
    if (!ended || this.host.state.committer.commit) return;
    // The page stayed linked for the last write, which may need its closing, and tells other tabs.
    reconciler.detach();
    this.page = undefined;
    page?.close();
    this.onDone?.();
  }

  private listen(): void {
    const { reconciler, slot } = this;
    const catchUp = (text?: string | null): void => {
      reconciler.notice(text);
      void this.save(this.reconcilePatiently);
    };
    this.page = linkToPage(slot.key, slot.place, {
      onPause: () => void this.flush(),
      // Chromium often drops a write that begins as late as `onClose`.
      onExit: () => this.saveSoon(),
      onClose: () => {
        this.closing = true;
        this.saveAtClose();
        reconciler.slept = true;
      },
      onFreeze: () => {
        this.frozen ??= [];
        // It may be discarded without waking.
        reconciler.cut();
        reconciler.leaveWord();
        reconciler.slept = true;
      },
      onReturn: () => {
        const { frozen } = this;
        this.closing = false;
        this.frozen = undefined;
        catchUp();
        frozen?.forEach((save) => save());
      },
      onForeignWrite: catchUp,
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
    const { reconciler } = this;
    reconciler.cut();
    if (this.closing) reconciler.leaveWord();
    if (!this.slow || reconciler.stale) return void this.flush();
    // The page will not live to see a read answered, nor to tell of its write afterwards, and no
    // other tab has told of one. The timer stays, for a page that turns out to live on.
    this.jobs.run(reconciler.writeUnread(() => this.page?.announce(false)));
  }

  private later(work: () => void, ms: number): Timer {
    return this.outsideZone(() => setTimeout(work, ms));
  }

  /** Neither a timer nor an event that changes nothing should cost a change detection. */
  private outsideZone<T>(work: () => T): T {
    return this.zone ? this.zone.runOutsideAngular(work) : work();
  }
}
