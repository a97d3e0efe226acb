export interface PageListener {
  /** The user is turning away, and may not come back. */
  onPause(): void;
  /** The page is about to close, unless the user calls that off. Heard only while `watchExit`. */
  onExit(): void;
  onClose(): void;
  onReturn(): void;
  /** Another tab has written or removed the key. */
  onForeignWrite(removed: boolean): void;
}

export interface PageLink {
  /** Tells the other tabs of a write or a removal. */
  announce(removed: boolean): void;
  /** Keep this off when nothing is unsaved: it may keep the page out of the back/forward cache. */
  watchExit(on: boolean): void;
  close(): void;
}

/** Connects one storage key to the page's life cycle and to the other tabs. */
export function linkToPage(key: string, needsChannel: boolean, listener: PageListener): PageLink {
  const channel = needsChannel ? openChannel(key) : undefined;
  if (channel) channel.onmessage = ({ data }) => listener.onForeignWrite(data === true);

  const controller = new AbortController();
  const options = { signal: controller.signal };
  const onStorage = (event: StorageEvent): void => {
    // The key is null when the whole storage was cleared.
    if ((event.key ?? key) === key) listener.onForeignWrite(event.newValue === null);
  };
  const onVisibility = (): void => (document.hidden ? listener.onPause() : listener.onReturn());
  window.addEventListener('storage', onStorage, options);
  window.addEventListener('blur', listener.onPause, options);
  window.addEventListener('pagehide', listener.onClose, options);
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
