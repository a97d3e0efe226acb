import { untracked } from '@angular/core';
import {
  InjectorOption,
  IocStateError,
  StateOwner,
  ɵambientInjector,
  ɵrequireState,
} from 'ngx-ioc-state';
import { Param, QueryParamOptions } from './param';
import { URL_SYNC } from './url-sync';

/**
 * The options of {@link syncQueryParams}, which needs `keys`, `params` or both.
 *
 * @example
 * const options: SyncQueryParamsOptions<Filter> = {
 *   keys: ['search', 'page'],
 *   params: { search: { name: 'q' } },
 * };
 */
export interface SyncQueryParamsOptions<S, K extends keyof S = keyof S> extends InjectorOption {
  /** Each holds a string, number or boolean, or an array of them, unless `params` says more. */
  keys: readonly (keyof S & string)[];
  /** By key: another name, type or use of history. A key that is here need not be in `keys`. */
  params?: { [P in K]?: QueryParamOptions<S[P]> };
  /** How long edits must pause before the URL follows. The state changes at once. Default: 0. */
  debounceMs?: number;
}

/**
 * Keeps some keys and the URL's query parameters in step, both ways. Types follow the defaults,
 * and a default value stays out of the URL. Returns a function that stops it.
 *
 * @example
 * constructor() {
 *   super('filter', { search: '', page: 1 });
 *   syncQueryParams(this, { keys: ['search', 'page'] });
 * }
 */
export function syncQueryParams<S extends object, K extends keyof S = keyof S>(
  service: StateOwner<S>,
  options: NoInfer<Partial<SyncQueryParamsOptions<S, K>>> & { params?: { [P in K]?: unknown } },
): () => void {
  const state = ɵrequireState(service, 'syncQueryParams()');
  const { keys, debounceMs = 0, injector = ɵambientInjector() } = options;
  // Each key's functions get only that key's values.
  const given = new Map(Object.entries(options.params ?? {})) as Map<
    string,
    QueryParamOptions<unknown>
  >;
  const params = [...new Set([...(keys ?? []), ...given.keys()])].map(
    (key) => new Param(state, key, given.get(key)),
  );
  const refuse = (need: string): never => {
    throw new IocStateError('BAD_OPTION', `syncQueryParams() of "${state.name}" needs ${need}`);
  };
  if (!keys && !options.params) refuse('keys or params');
  if (!(debounceMs >= 0 && debounceMs < 2 ** 31)) refuse('a debounceMs of 0 or more');
  if (new Set(params.map(({ name }) => name)).size < params.length) refuse('a name for each key');

  const sync = (injector ?? state.injector).get(URL_SYNC);
  return state.hook(
    untracked(() => sync.add(state, params, debounceMs)),
    injector,
  );
}
