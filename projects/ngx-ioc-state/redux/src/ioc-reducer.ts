import { StoreState } from 'ngx-ioc-state';
import { statesIn } from './mirror-action';

/**
 * A reducer that holds every live service's state by name, for Redux or NgRx selectors. It needs
 * {@link reduxBridge}.
 *
 * @example
 * provideStore({ ioc: iocReducer });
 * const selectItems = (root: { ioc: StoreState }) => root.ioc['cart']?.items;
 */
export function iocReducer(state: StoreState | undefined, action: { type: string }): StoreState {
  return statesIn(action) ?? state ?? {};
}
