import { DestroyRef, inject } from '@angular/core';
import { IocPlugin, StoreState, ɵchangedKeys, ɵchildOf } from 'ngx-ioc-state';
import { distinctUntilChanged, Observable } from 'rxjs';
import { Bridge } from './bridge';
import { mirrorAction } from './mirror-action';

/**
 * The options of {@link reduxBridge}.
 *
 * @example
 * reduxBridge(() => inject(Store), { actions: () => inject(Actions) });
 */
export interface ReduxBridgeOptions {
  /**
   * For NgRx: its actions, which then run the methods and reactions of their types. A function is
   * called in an injection context. With Redux, use {@link iocMiddleware} instead.
   */
  actions?: Observable<unknown> | (() => Observable<unknown>);
}

/**
 * A plugin that forwards each mutation to a Redux or NgRx store as `{ type, payload }`, and keeps
 * {@link iocReducer} up to date. `getStore` is called once, in an injection context.
 *
 * @example
 * provideIocState({ plugins: [reduxBridge(() => store)] });
 */
export function reduxBridge(
  getStore: () => { dispatch(action: { type: string }): unknown },
  { actions }: ReduxBridgeOptions = {},
): IocPlugin {
  return {
    init(store) {
      const actions$ = typeof actions === 'function' ? actions() : actions;
      const bridge = new Bridge(getStore());
      let latest: StoreState = {};
      // Given both ways back, a store must still deliver each action once.
      const mirror = (states: StoreState): void =>
        bridge.send(mirrorAction((latest = states), actions$ ? undefined : bridge.receive));

      // Listeners hear before the bus, so an effect finds the mirror up to date.
      const subscription = store
        .listen()
        .pipe(distinctUntilChanged((a, b) => !ɵchangedKeys(a, b).length))
        .subscribe(mirror);
      subscription.add(store.mutations$.subscribe((mutation) => bridge.forward(mutation)));
      subscription.add(
        actions$?.subscribe((action) => {
          // A feature that has just been added may be the one with `iocReducer`.
          if (ɵchildOf(action, 'type') === '@ngrx/store/update-reducers') mirror(latest);
          bridge.receive(action);
        }),
      );
      inject(DestroyRef).onDestroy(() => {
        subscription.unsubscribe();
        bridge.close();
      });
    },
  };
}
