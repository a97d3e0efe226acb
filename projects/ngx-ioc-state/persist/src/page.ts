import { Place } from './storage';

export interface PageListener {
  /** The user is turning away, and may not come back. */
  onPause(): void;
  /** The page is about to close, unless the user calls that off. Heard only while `watchExit`. */
  onExit(): void;
  onClose(): void;
  /** The page is being frozen or cached, and misses what happens until it returns. */
  onFreeze(): void;
  onReturn(): void;
  /** Another tab has written the key, perhaps with a text that is known, or removed it (`null`). */
  onForeignWrite(text: string | null | undefined): void;
}

export interface PageLink {
  /** Tells the other tabs of a write or a removal. */
  announce(removed: boolean): void;
  /** Keep this off when nothing is unsaved: it may keep the page out of the back/forward cache. */
  watchExit(on: boolean): void;
  close(): void;
}

/** Connects one storage key to the page's life cycle and to the other tabs. */
export function linkToPage(key: string, place: Place, listener: PageListener): PageLink {
  let channel: BroadcastChannel | undefined;
  const tuneIn = (): void => {
    try {
      if (!place.needsChannel) return;
      channel ??= new BroadcastChannel(`ngx-ioc-state:${key}`);
      channel.onmessage = ({ data }) => listener.onForeignWrite(data ? null : undefined);
    } catch {
      // A browser that blocks storage may block this too. Tabs then catch up when they are shown.
    }
  };
  const tuneOut = (): void => {
    channel?.close();
    channel = undefined;
  };

  const onStorage = ({ key: changed, storageArea, newValue }: StorageEvent): void => {
    // The key is null when the whole storage was cleared.
    if ((changed ?? key) !== key || (storageArea && storageArea !== place.open())) return;
    listener.onForeignWrite(storageArea || newValue === null ? newValue : undefined);
  };
  const onFreeze = (): void => {
    // A message would throw the page out of the back/forward cache.
    tuneOut();
    listener.onFreeze();
  };
  const onReturn = (): void => {
    tuneIn();
    listener.onReturn();
  };

  const controller = new AbortController();
  const options = { signal: controller.signal };
  window.addEventListener('storage', onStorage, options);
  window.addEventListener('blur', listener.onPause, options);
  window.addEventListener('pagehide', listener.onClose, options);
  window.addEventListener('pageshow', ({ persisted }) => persisted && onReturn(), options);
  // Before the app's own listeners, which may save.
  window.addEventListener('freeze', onFreeze, { ...options, capture: true });
  document.addEventListener('resume', onReturn, options);
  const onVisibility = (): void => (document.hidden ? listener.onPause() : onReturn());
  document.addEventListener('visibilitychange', onVisibility, options);
  tuneIn();

  return {
    announce: (removed) => channel?.postMessage(removed),
    watchExit: (on) => {
      if (on) window.addEventListener('beforeunload', listener.onExit, options);
      else window.removeEventListener('beforeunload', listener.onExit);
    },
    close: () => {
      controller.abort();
      tuneOut();
    },
  };
}
