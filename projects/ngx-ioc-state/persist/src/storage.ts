import { Injector, PLATFORM_ID } from '@angular/core';
import { Outbox } from './outbox';
import { PersistOptions, PersistStorage } from './persist-types';

/** Gives the text to store in place of one, or `undefined` to leave it. */
export type Update<Stored = string | null> = (stored: Stored) => string | undefined;
export type Transact = (key: string, update: Update<unknown>) => Promise<unknown>;

/** What `indexedDb()` can do beyond a `PersistStorage`. It also has its methods as they were made. */
export interface Extras extends PersistStorage {
  /** Reads and writes in one step. */
  readonly transact: Transact;
  readonly Outbox: typeof Outbox;
}

export const EXTRAS = /* @__PURE__ */ Symbol();

export interface Place {
  /** It runs for each call, since merely reading `window.localStorage` can throw. */
  readonly open: () => PersistStorage;
  readonly inPage: boolean;
  /** Web Storage tells other tabs of a write itself. */
  readonly needsChannel?: boolean;
  /** Whether it is the user's own, and so out of a sign-out's reach. */
  readonly own?: boolean;
  readonly extras?: Extras;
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
    return inPage ? { open, inPage } : undefined;
  }
  // A copy of `indexedDb()` with a method of its own, as one that encrypts, has no extras.
  const builtIn = (storage as { [EXTRAS]?: Extras } | null)?.[EXTRAS];
  if (!storage || (onServer && builtIn)) return undefined;
  const isIntact = storage.getItem === builtIn?.getItem && storage.setItem === builtIn.setItem;
  const extras = isIntact ? builtIn : undefined;
  return { open: () => storage, inPage, needsChannel: true, own: !extras, extras };
}

export function isStorage(storage: PersistOptions<object>['storage']): boolean {
  if (typeof storage === 'string') return storage === 'local' || storage === 'session';
  return (
    storage === null ||
    [storage?.getItem, storage?.setItem, storage?.removeItem].every((m) => typeof m === 'function')
  );
}
