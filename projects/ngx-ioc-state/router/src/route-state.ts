import { computed, DestroyRef, Signal, signal, untracked } from '@angular/core';
import { ActivatedRouteSnapshot, Data, Params, PRIMARY_OUTLET, Router } from '@angular/router';
import { InjectorOption, IocStateError, ɵambientInjector, ɵequal } from 'ngx-ioc-state';
import { currentNavigation } from './navigations';

/**
 * The value of {@link routeState}.
 *
 * @example
 * const slugOf = ({ params }: RouteState): string | undefined => params['slug'];
 */
export interface RouteState {
  /** The path, with the query and the fragment. */
  readonly url: string;
  /** Those of the route and its ancestors. The innermost wins. */
  readonly params: Params;
  readonly queryParams: Params;
  readonly fragment: string | null;
  /** The static and resolved data of the route and its ancestors. The innermost wins. */
  readonly data: Data;
}

/**
 * A signal of the active route: the innermost one of the primary outlet. Unlike `ActivatedRoute`,
 * it works in a root service. A part that a navigation leaves equal keeps its identity.
 *
 * @example
 * private readonly route = routeState();
 * readonly slug = computed(() => this.route().params['slug']);
 */
export function routeState({
  injector = ɵambientInjector(),
}: InjectorOption = {}): Signal<RouteState> {
  if (!injector) throw new IocStateError('NO_INJECTOR', 'routeState()');
  const router = injector.get(Router);
  const events = signal(0);
  const subscription = router.events.subscribe(() => untracked(() => events.update((n) => n + 1)));
  injector.get(DestroyRef).onDestroy(() => subscription.unsubscribe());

  let last: RouteState | undefined;
  return computed(() => {
    events();
    // No event comes between the change of route and the constructors of its components.
    currentNavigation(router);
    const { root } = router.routerState.snapshot;
    const routes: ActivatedRouteSnapshot[] = [];
    for (let route = root as ActivatedRouteSnapshot | undefined; route;) {
      routes.push(route);
      route = route.children.find(({ outlet }) => outlet === PRIMARY_OUTLET);
    }
    const merged = (part: 'params' | 'data'): Params =>
      routes.reduce((all, route) => ({ ...all, ...route[part] }), {});
    return (last = keep(last, {
      url: router.url,
      params: keep(last?.params, merged('params')),
      queryParams: keep(last?.queryParams, root.queryParams),
      fragment: root.fragment || null,
      data: keep(last?.data, merged('data')),
    }));
  });
}

function keep<T>(old: T | undefined, next: T): T {
  return old && ɵequal(old, next) ? old : next;
}
