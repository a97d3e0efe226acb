import { inject, NgZone, PLATFORM_ID } from '@angular/core';
import { IocStore, ɵEngine, ɵresets, ɵState } from 'ngx-ioc-state';
import { BrowserLink } from './browser-link';
import { isStale, Notice } from './notice';

export const ANNOUNCEMENT = 'ioc.reset';

/** Carries out one application's sign-outs, and those of other tabs. It needs an injection context. */
export class SignOutDesk {
  readonly #engine: ɵEngine;
  readonly #zone = inject(NgZone, { optional: true });
  /** A server has none: it may well have a `localStorage`, which all of its requests would share. */
  readonly #browser: BrowserLink | undefined;
  #epoch = 0;
  /** How far a reset has come. It waits for the reactions that are under way. */
  #phase: 'due' | 'due from afar' | 'running' | undefined;

  constructor(engine: ɵEngine) {
    this.#engine = engine;
    engine.part(ɵresets).useSignOuts(this);
    engine.hook({ resetting: ({ only }) => only || (this.#phase = 'running') });
    const onServer = inject(PLATFORM_ID, { optional: true }) === 'server';
    if (onServer || typeof window === 'undefined') return;

    const link = (): BrowserLink => new BrowserLink(engine.committer.report, () => this.catchUp());
    const browser = (this.#browser = this.#zone ? this.#zone.runOutsideAngular(link) : link());
    inject(IocStore).mutations$.subscribe({ complete: () => browser.close() });
    const notice = browser.notice();
    if (!notice) return;
    this.#epoch = notice.epoch;
    browser.sweepSession(notice);
    if (!notice.swept) browser.sweepShared(notice);
  }

  epoch(): number {
    return this.#epoch;
  }

  isStale(key: string, text: string): boolean {
    const notice = this.#browser?.notice();
    return !!notice && isStale(notice, key, text, !notice.swept);
  }

  catchUp(): boolean {
    if (this.#phase) return this.#phase === 'due from afar';
    const notice = this.#browser?.notice();
    if (!notice || notice.epoch <= this.#epoch) return false;
    const follow = (): void => this.#reset(notice.keep, notice);
    // Listeners expect to run inside Angular's zone.
    if (this.#zone) this.#zone.run(follow);
    else follow();
    return true;
  }

  signOut(keep: readonly string[]): void {
    if (!this.#phase) this.#reset(keep);
  }

  #reset(keep: readonly string[], remote?: Notice): void {
    const { committer } = this.#engine;
    const browser = this.#browser;
    const mutation = { type: ANNOUNCEMENT, payload: undefined };
    let notice: Notice;

    const wipe = (states: ɵState[]): void => {
      const last = Math.max(this.#epoch, browser?.notice()?.epoch ?? 0);
      notice = remote ?? { epoch: Math.max(Date.now(), last + 1), keep };
      this.#epoch = notice.epoch;
      if (!remote) browser?.post(notice);
      committer.transaction(() => {
        for (const state of states) {
          const apply = (): void => state.replace(state.defaults);
          committer.mutate({ state, mutation, apply, origin: 'reset', silent: true });
        }
      });
    };
    const done = (): void => {
      browser?.sweepSession(notice);
      if (!remote) browser?.sweepShared(notice);
      this.#phase = undefined;
      committer.announce(mutation);
    };
    this.#phase = remote ? 'due from afar' : 'due';
    this.#engine.part(ɵresets).run({ keep, remote: !!remote }, wipe, done);
  }
}
