import { IocStateError } from 'ngx-ioc-state';
import { Notice, NOTICE_KEY, parseNotice } from './notice';
import { sweepIndexedDb, sweepWebStorage } from './sweep';

/** A page's storages, and the other tabs, as sign-outs concern them. */
export class BrowserLink {
  readonly #report: (error: unknown) => void;
  readonly #closing = new AbortController();
  #channel: BroadcastChannel | undefined;
  /** The last notice, if `localStorage` could not be given it. */
  #unstored: Notice | undefined;

  /** `wake` is called whenever there may be a new notice. */
  constructor(report: (error: unknown) => void, wake: () => void) {
    this.#report = report;
    const { signal } = this.#closing;
    // A frozen or cached page misses events, so it looks for itself when it returns.
    for (const type of ['storage', 'pageshow', 'focus']) addEventListener(type, wake, { signal });
    for (const type of ['resume', 'visibilitychange']) {
      document.addEventListener(type, wake, { signal });
    }
    try {
      this.#channel = new BroadcastChannel(NOTICE_KEY);
      this.#channel.onmessage = ({ data }) => {
        this.#unstored = parseNotice(data);
        wake();
      };
    } catch {
      // The channel only stands in for a storage that is blocked or full.
    }
  }

  close(): void {
    this.#closing.abort();
    this.#channel?.close();
    this.#channel = undefined;
  }

  /** The browser's last sign-out. */
  notice(): Notice | undefined {
    const stored = read('localStorage');
    return (this.#unstored?.epoch ?? 0) > (stored?.epoch ?? 0) ? this.#unstored : stored;
  }

  /** Makes the user's texts unloadable at once, which removing them from IndexedDB cannot. */
  post(notice: Notice): void {
    try {
      localStorage.setItem(NOTICE_KEY, JSON.stringify(notice));
      this.#unstored = undefined;
    } catch {
      // `sweepShared` tries again, with more room.
      this.#unstored = notice;
    }
  }

  sweepShared(notice: Notice): void {
    const text = JSON.stringify(notice);
    this.#attempt('localStorage', () => {
      sweepWebStorage(notice, localStorage);
      if (this.#unstored) localStorage.setItem(NOTICE_KEY, text);
      this.#unstored = undefined;
    });
    if (this.#unstored) this.#channel?.postMessage(text);
    sweepIndexedDb(notice).then(
      () => this.notice()?.epoch === notice.epoch && this.post({ ...notice, swept: true }),
      (cause) => this.#fail('IndexedDB', cause),
    );
  }

  /** Each tab has a session storage of its own, which remembers the last notice that it has had. */
  sweepSession(notice: Notice): void {
    if (read('sessionStorage')?.epoch === notice.epoch) return;
    this.#attempt('sessionStorage', () => {
      sweepWebStorage(notice, sessionStorage);
      sessionStorage.setItem(NOTICE_KEY, JSON.stringify(notice));
    });
  }

  #attempt(storage: string, work: () => void): void {
    try {
      work();
    } catch (cause) {
      this.#fail(storage, cause);
    }
  }

  #fail(storage: string, cause: unknown): void {
    this.#report(new IocStateError('STORAGE_FAILED', `${storage} could not be reset`, { cause }));
  }
}

function read(storage: 'localStorage' | 'sessionStorage'): Notice | undefined {
  try {
    return parseNotice(window[storage].getItem(NOTICE_KEY));
  } catch {
    return undefined;
  }
}
