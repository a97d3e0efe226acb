import { TestBed } from '@angular/core/testing';
import { IMutation, InjectorOption, IocStore, ɵambientInjector } from 'ngx-ioc-state';

/**
 * An array that grows with each mutation and event on the bus from now on. It listens to the
 * TestBed's store, unless it is given an injector or called in an injection context.
 *
 * @example
 * const mutations = recordMutations();
 * cart.add(apple);
 * expect(mutations).toEqual([{ type: 'cart.add', payload: apple }]);
 */
export function recordMutations({
  injector = ɵambientInjector(),
}: InjectorOption = {}): IMutation[] {
  const store = injector ? injector.get(IocStore) : TestBed.inject(IocStore);
  const mutations: IMutation[] = [];
  store.mutations$.subscribe((mutation) => mutations.push(mutation));
  return mutations;
}
