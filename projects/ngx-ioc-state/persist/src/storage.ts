import { Injector, PLATFORM_ID } from '@angular/core';
import { PersistOptions, PersistStorage } from './persist-types';

/** Marks a storage that a server does not have. */
export const BROWSER_ONLY = /* @__PURE__ */ Symbol();

export interface Place {
  readonly open: () => PersistStorage;
  readonly inPage: boolean;
  /** Web Storage tells other tabs of a write itself. */
  readonly needsChannel: boolean;
}

/** What the `storage` option means on this platform: perhaps nothing. */
export function locate(
  storage: Exclude<PersistOptions<object>['storage'], undefined>,
  injector: Injector,
): Place | undefined {
  // A server may well have a `window` or a `localStorage`, which all of its requests would share.
  const onServer = injector.get(PLATFORM_ID, null) === 'server';
  const inPage = !onServer && typeof window !== 'undefined';
  if (typeof storage === 'string') {
    const open = (): PersistStorage => window[`${storage}Storage`];
    return inPage ? { open, inPage, needsChannel: false } : undefined;
  }
  if (!storage || (onServer && BROWSER_ONLY in storage)) return undefined;
  return { open: () => storage, inPage, needsChannel: true };
}

export function isStorage(storage: PersistOptions<object>['storage']): boolean {
  if (typeof storage === 'string') return storage === 'local' || storage === 'session';
  return (
    storage === null ||
    [storage?.getItem, storage?.setItem, storage?.removeItem].every((m) => typeof m === 'function')
  );
}
