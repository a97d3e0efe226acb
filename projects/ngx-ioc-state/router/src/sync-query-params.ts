import {
  InjectorOption,
  IocStateError,
  StateOwner,
  ɵambientInjector,
  ɵrequireState,
} from 'ngx-ioc-state';
import { fitsInUrl } from './param-codec';
import { UrlSync } from './url-sync';

/**
 * The options of {@link syncQueryParams}.
 *
 * @example
 * const options: SyncQueryParamsOptions<Filter> = { keys: ['search', 'page'] };
 */
export interface SyncQueryParamsOptions<S> extends InjectorOption {
  /** Each holds a string, number or boolean, or an array of them, and names its parameter. */
  keys: readonly (keyof S & string)[];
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
export function syncQueryParams<S extends object>(
  service: StateOwner<S>,
  { keys, injector = ɵambientInjector() }: NoInfer<SyncQueryParamsOptions<S>>,
): () => void {
  const state = ɵrequireState(service, 'syncQueryParams()');
  for (const key of keys) {
    if (!fitsInUrl(state.defaults[key])) {
      throw new IocStateError(
        'BAD_OPTION',
        `"${state.name}.${key}" cannot go in a URL: its default is not a string, number, boolean or array of them`,
      );
    }
  }
  const sync = new UrlSync(state, keys, injector ?? state.injector);
  return state.hook(sync, injector);
}
