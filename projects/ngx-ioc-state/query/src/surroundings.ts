import { DOCUMENT, inject, Injectable, NgZone, PendingTasks, PLATFORM_ID } from '@angular/core';
import { ɵJournal, ɵRuns } from 'ngx-ioc-state';

/** Any longer delay makes a timer fire at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export type Stop = () => void;

/** What queries need of the application and its page. No timer keeps that waiting; a server has none. */
@Injectable({ providedIn: 'root' })
export class Surroundings {
  readonly isServer = inject(PLATFORM_ID, { optional: true }) === 'server';
  readonly pendingTasks = inject(PendingTasks);
  readonly journal = inject(ɵJournal);
  readonly #runs = inject(ɵRuns);
  readonly #document = inject(DOCUMENT, { optional: true });
  readonly #zone = inject(NgZone);

  /** A closing application is left as it is: its listeners could no longer inject or render. */
  get isClosing(): boolean {
    return this.#runs.closed;
  }

  get isVisible(): boolean {
    return this.#document?.visibilityState !== 'hidden';
  }

  after(ms: number, work: () => void): Stop {
    const timer = this.#outside(work, (run) => setTimeout(run, Math.min(ms, MAX_DELAY_MS)));
    return () => clearTimeout(timer);
  }

  every(ms: number, work: () => void): Stop {
    const timer = this.#outside(work, (run) => setInterval(run, Math.min(ms, MAX_DELAY_MS)));
    return () => clearInterval(timer);
  }

  /** Calls `work` when the page becomes visible, and when the network returns. */
  onReturn(work: () => void): Stop | undefined {
    const document = this.#document;
    return this.#outside(work, (run) => {
      const shown = (): unknown => this.isVisible && run();
      document?.addEventListener('visibilitychange', shown);
      document?.defaultView?.addEventListener('online', run);
      return () => {
        document?.removeEventListener('visibilitychange', shown);
        document?.defaultView?.removeEventListener('online', run);
      };
    });
  }

  /** Waits outside Angular's zone, and works inside it, where listeners expect to run. */
  #outside<T>(work: () => void, wait: (run: () => void) => T): T | undefined {
    const zone = this.#zone;
    return this.isServer ? undefined : zone.runOutsideAngular(() => wait(() => zone.run(work)));
  }
}
