import { Place } from './storage';

export interface PageListener {
  /** The user is turning away, and may not come back. */
  onPause(): void;
  /** The page is about to close, unless the user calls that off. Heard only while `watchExit`. */
  onExit(): void;
  onClose(): void;
  /** The browser has frozen the page, which may miss events until it returns. */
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
  const channel = place.needsChannel ? openChannel(key) : undefined;
  if (channel) channel.onmessage = ({ data }) => listener.onForeignWrite(data ? null : undefined);

  const controller = new AbortController();
  const options = { signal: controller.signal };
  const onStorage = (event: StorageEvent): void => {
    // The key is null when the whole storage was cleared.
    if ((event.key ?? key) !== key) return;
    const { storageArea, newValue } = event;
    if (storageArea && storageArea !== place.open()) return;
    listener.onForeignWrite(storageArea || newValue === null ? newValue : undefined);
  };
  const onVisibility = (): void => (document.hidden ? listener.onPause() : listener.onReturn());
  window.addEventListener('storage', onStorage, options);
  window.addEventListener('blur', listener.onPause, options);
  window.addEventListener('pagehide', listener.onClose, options);
  window.addEventListener('pageshow', (event) => event.persisted && listener.onReturn(), options);
  document.addEventListener('freeze', listener.onFreeze, options);
  document.addEventListener('resume', listener.onReturn, options);
  document.addEventListener('visibilitychange', onVisibility, options);

  return {
    announce: (removed) => channel?.postMessage(removed),
    watchExit: (on) => {
      if (on) window.addEventListener('beforeunload', listener.onExit, options);
      else window.removeEventListener('beforeunload', listener.onExit);
    },
    close: () => {
      controller.abort();
      channel?.close();
    },
  };
}

function openChannel(key: string): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel(`ngx-ioc-state:${key}`);
  } catch {
    // A browser that blocks storage may block this too. Tabs then catch up when they are shown.
    return undefined;
  }
}
