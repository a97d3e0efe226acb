import { Location } from '@angular/common';
import { provideLocationMocks, SpyLocation } from '@angular/common/testing';
import { ApplicationRef, Component, EnvironmentProviders, Provider } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  CanActivateFn,
  NavigationStart,
  provideRouter,
  Router,
  RouterConfigOptions,
  withRouterConfig,
} from '@angular/router';
import { syncQueryParams, SyncQueryParamsOptions } from 'ngx-ioc-state/router';
import { filter } from 'rxjs';
import { Box, collect, inScope, setUp } from '../../test/kit';

@Component({ template: '' })
export class Blank {}

/** The Router hears of Back in a timer. */
export const tick = () => new Promise((resolve) => setTimeout(resolve));

export async function settle() {
  await tick();
  await TestBed.inject(ApplicationRef).whenStable();
}

interface Setting {
  guard?: CanActivateFn;
  config?: RouterConfigOptions;
  providers?: (Provider | EnvironmentProviders)[];
}

/** An app whose every page but `/login` is behind `guard`, which a test may swap. */
export function site({ guard = () => true, config = {}, providers = [] }: Setting = {}) {
  const gate = { guard };
  const check: CanActivateFn = (route, state) => gate.guard(route, state);
  const routes = [
    { path: 'login', component: Blank },
    {
      path: '**',
      component: Blank,
      canActivate: [check],
      runGuardsAndResolvers: 'always' as const,
    },
  ];
  const app = setUp(
    provideRouter(routes, withRouterConfig(config)),
    provideLocationMocks(),
    ...providers,
  );
  const router = TestBed.inject(Router);
  const location = TestBed.inject(Location) as SpyLocation;
  const starts = collect(router.events.pipe(filter((event) => event instanceof NavigationStart)));
  const back = () => (location.back(), settle());
  return { ...app, gate, router, location, starts, back };
}

export function synced<S extends object>(
  defaults: S,
  options: NoInfer<Partial<SyncQueryParamsOptions<S>>> = {},
  name = 'filter',
) {
  return inScope(() => {
    const service = new Box(name, defaults);
    const keys = Object.keys(defaults) as (keyof S & string)[];
    syncQueryParams<S>(service, { keys, ...options });
    return service;
  });
}

/** Opens a URL as a browser does: the service exists before the first navigation. */
export async function open<S extends object>(
  url: string,
  defaults: S,
  options: NoInfer<Partial<SyncQueryParamsOptions<S>>> & Setting = {},
) {
  const app = site(options);
  app.location.replaceState(url);
  const { value: service, destroy } = synced(defaults, options);
  app.router.initialNavigation();
  await settle();
  app.starts.length = 0;
  const edit = (change: Partial<S>) => (service.edit(change), settle());
  return { ...app, service, edit, destroy };
}
