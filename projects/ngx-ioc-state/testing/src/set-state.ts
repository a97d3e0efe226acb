import { EnvironmentProviders } from '@angular/core';
import {
  provideIocState,
  StateOwner,
  StateRef,
  ɵrequireState,
  ɵrestore,
  ɵrestoreAtStartup,
} from 'ngx-ioc-state';

/**
 * Sets some keys to arrange a test. Signals and listeners follow; the bus and reactions hear
 * nothing.
 *
 * @example
 * setState(TestBed.inject(Cart), { coupon: 'SPRING' });
 */
export function setState<S extends object>(
  service: StateOwner<S>,
  values: NoInfer<Partial<S>>,
): void {
  ɵrestore(ɵrequireState(service, 'setState()'), values, true);
}

/**
 * Starts each instance of a service with some keys set, ahead of its defaults, storage and URL.
 * It does not provide the service.
 *
 * @example
 * TestBed.configureTestingModule({ providers: [provideTestState(Cart, { coupon: 'SPRING' })] });
 */
export function provideTestState<S extends object>(
  serviceClass: abstract new (...args: never[]) => StateOwner<S>,
  values: NoInfer<Partial<S>>,
): EnvironmentProviders {
  const onRegister = (ref: StateRef): void => {
    const state = ɵrequireState(ref, 'provideTestState()');
    if (!(state.owner instanceof serviceClass)) return;
    ɵrestoreAtStartup(state, 'test', values, (allowed) => setState(ref, allowed));
  };
  return provideIocState({ plugins: [{ onRegister }] });
}
