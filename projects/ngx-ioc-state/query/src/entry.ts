import { computed, signal } from '@angular/core';
import { ɵCacheEntry, ɵequal, ɵmarkResult } from 'ngx-ioc-state';
import { RowChange } from './change-log';
import { Definition } from './definition';
import { Address } from './entry-key';
import { pagesOf } from './entry-store';
import { errorFor } from './error-for';
import { Asker, Request, Result } from './request';
import { Stop } from './surroundings';

/** An entry that changes keep overlapping reloads no more often than this. */
const MEND_MS = 1000;

/** Readers may poll one entry together. A timer is early by less than the rest of its interval. */
const POLL_SHARE = 0.9;

export interface Reader {
  readonly isCurrent: boolean;
}

/** What is not state of one entry: who reads it, how old it is, and its request. */
export class Entry implements Asker, ɵCacheEntry {
  readonly key: string;
  readonly args: readonly unknown[];
  readonly readers = new Set<Reader>();
  readonly request = signal<Request | undefined>(undefined);
  readonly error = signal<Error | undefined>(undefined);
  /** Set by a reset. Its readers load it, if they are still there when their effects run. */
  readonly isDue = signal(false);
  readonly value = computed(
    () => {
      const { store, paging } = this.#query;
      const pages = store.layout.toRows(pagesOf(store.get(this.key)));
      return pages.length && !pages.includes(undefined) ? paging.show(pages) : undefined;
    },
    // A long list is built anew when any row of its collection changes.
    { equal: (a, b) => (this.#query.store.layout.slots.length ? ɵequal(a, b) : Object.is(a, b)) },
  );
  time: number | undefined;
  isStale = false;
  wantsMore = false;
  readonly #query: Definition;
  readonly #onIdle: (entry: Entry, isIdle: boolean) => void;
  #waiters: ((result: Result) => void)[] = [];
  /** Whether a call awaits the request, which must then outlive the readers. */
  #isAwaited = false;
  /** Whether it has yet to get over a reload that a sign-out asked for. */
  #afterSignOut = false;
  #polled = -Infinity;
  #mended = -Infinity;
  #stopMend: Stop | undefined;

  /** `onIdle` hears whether the entry is without readers and a request. */
  constructor(
    query: Definition,
    { key, args }: Address,
    onIdle: (entry: Entry, isIdle: boolean) => void,
  ) {
    this.key = key;
    this.args = args;
    this.#query = query;
    this.#onIdle = onIdle;
  }

  get isFresh(): boolean {
    const age = Date.now() - (this.time ?? NaN);
    return !this.isStale && age < this.#query.staleMs && this.value() !== undefined;
  }

  get status(): ɵCacheEntry['status'] {
    const isEmpty = this.value() === undefined;
    if (this.request()) return isEmpty ? 'loading' : 'reloading';
    return this.error() ? 'error' : isEmpty ? 'empty' : this.isFresh ? 'fresh' : 'stale';
  }

  join(reader: Reader): void {
    this.readers.add(reader);
    this.report();
    this.refresh();
  }

  leave(reader: Reader): void {
    this.readers.delete(reader);
    if (!this.readers.size && !this.#isAwaited) this.cancel();
    this.report();
  }

  call(resolve: (result: Result) => void): void {
    if (this.isFresh) {
      this.report();
      return resolve(ɵmarkResult({ status: 'success', value: this.value() }, this.#query.type));
    }
    this.#waiters.push(resolve);
    this.#isAwaited = true;
    this.load();
  }

  loadMore(resolve: (result: Result) => void): void {
    this.#waiters.push(resolve);
    this.wantsMore = true;
    if (!this.request()) this.#start(true);
  }

  /** Reloads it if it is stale and being read. */
  refresh(): void {
    if (!this.isFresh && this.#isRead()) this.load();
  }

  /** One reader's timer has fired. */
  poll(intervalMs: number): void {
    const now = Date.now();
    const isTooSoon = Math.abs(now - this.#polled) < intervalMs * POLL_SHARE;
    if (isTooSoon || this.request() || !this.#query.surroundings.isVisible) return;
    this.#polled = now;
    this.load();
  }

  /** Fetches every page, unless that is under way. Says whether it began to. */
  load(): boolean {
    if (this.request()?.appends === false) return false;
    this.#drop();
    this.#start(false);
    return true;
  }

  invalidate(): void {
    this.isStale = true;
    if (this.isDue()) return;
    if (!this.#isAwaited && !this.#isRead()) return this.cancel();
    this.#drop();
    this.load();
  }

  /** Ends the request, and the wait of those who asked for it. */
  cancel(): void {
    this.#stopMend?.();
    this.request()?.run.cancel();
  }

  /** Forgets what it knew. An app that signs out when the reload fails must not loop. */
  reset(isSignOut: boolean): void {
    const loops = isSignOut && this.#afterSignOut && !this.isDue();
    this.cancel();
    this.time = undefined;
    this.#afterSignOut = isSignOut && !loops;
    this.isDue.set(!loops);
    if (!loops) this.error.set(undefined);
  }

  settle(request: Request, result: Result, overlaps: readonly RowChange[]): void {
    if (request !== this.request()) return;
    this.request.set(undefined);
    if (result.status === 'success') {
      // A further page makes the earlier ones no younger.
      if (!request.appends) this.time = Date.now();
      this.isStale = overlaps.length > 0 || (request.appends && this.isStale);
      this.#afterSignOut = false;
      if (overlaps.length) this.#mendAfter(overlaps);
    } else if (result.status === 'error') {
      this.isStale = true;
      this.error.set(errorFor(this.#query.type, result.error));
    }
    this.#isAwaited = this.wantsMore = false;
    for (const resolve of this.#waiters.splice(0)) resolve(result);
    this.report();
  }

  report(): void {
    this.#onIdle(this, !this.readers.size && !this.request());
  }

  #isRead(): boolean {
    for (const { isCurrent } of this.readers) if (isCurrent) return true;
    return false;
  }

  /** Ends the request, and leaves those who wait to the next one. */
  #drop(): void {
    const request = this.request();
    this.request.set(undefined);
    request?.run.cancel();
  }

  #start(appends: boolean): void {
    // A reaction to the end of the last one may have started another.
    if (this.request()) return;
    const request = new Request(this.#query, this, appends);
    if (!appends) this.#stopMend?.();
    this.#afterSignOut &&= this.isDue();
    this.isDue.set(false);
    this.error.set(undefined);
    this.request.set(request);
    this.report();
    request.start();
  }

  /** Reloads once the changes that overlapped an answer have ended. */
  #mendAfter(overlaps: readonly RowChange[]): void {
    const { host, surroundings } = this.#query;
    const pending = new Set(overlaps.flatMap(({ owner }) => (owner?.ended === false ? owner : [])));
    let stopTimer: Stop | undefined;
    let isStopped = false;
    const mend = (): void => {
      if (isStopped || pending.size || !this.#isRead()) return;
      const wait = this.#mended + MEND_MS - Date.now();
      if (wait > 0 && !stopTimer) return void (stopTimer = surroundings.after(wait, mend));
      this.#mended = Date.now();
      this.load();
    };
    this.#stopMend?.();
    this.#stopMend = () => {
      isStopped = true;
      stopTimer?.();
    };
    for (const run of pending) run.afterEnd(() => pending.delete(run) && mend());
    if (!pending.size) host.committer.queue.push(mend);
  }
}
