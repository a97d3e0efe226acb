import { IocStore, ɵcaches } from 'ngx-ioc-state';

/**
 * Marks every entry of every query as stale, and reloads those that are being read.
 *
 * @example
 * readonly signIn = action(this, 'auth.signIn', (_run, form: Login) => this.api.signIn(form), {
 *   onSuccess: () => invalidateQueries(this.store),
 * });
 */
export function invalidateQueries(store: IocStore): void {
  for (const cache of [...store.ɵengine.part(ɵcaches)]) cache.invalidate([]);
}
