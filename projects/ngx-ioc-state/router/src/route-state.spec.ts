import { provideLocationMocks } from '@angular/common/testing';
import { Component, computed, inject, Injectable, Injector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router, RouterOutlet } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import { routeState } from 'ngx-ioc-state/router';
import { setUp, thrownBy } from '../../test/kit';
import { Blank } from '../test/kit';

@Injectable({ providedIn: 'root' })
class Place {
  readonly route = routeState();
}

let seenByConstructor: unknown;

@Component({ imports: [RouterOutlet], template: '<router-outlet /><router-outlet name="side" />' })
class Team {
  constructor() {
    seenByConstructor = inject(Place).route().params;
  }
}

async function start() {
  const read = () => (inject(Place).route(), 'Ada');
  const children = [
    { path: 'users/:id', component: Blank, data: { tab: 'user' }, resolve: { name: read } },
    { path: 'help/:topic', component: Blank, outlet: 'side' },
  ];
  const routes = [
    { path: 'teams/:team', component: Team, data: { tab: 'team', area: 'admin' }, children },
    { path: 'closed', component: Blank, canActivate: [() => false] },
  ];
  setUp(provideRouter(routes), provideLocationMocks());
  const { route } = TestBed.inject(Place);
  const before = route();
  await RouterTestingHarness.create();
  const router = TestBed.inject(Router);
  await router.navigateByUrl('/teams/a/users/1?x=1&x=2#top');
  return { route, before, router };
}

describe('routeState', () => {
  it('gives a root service the active route, with its ancestors’ params and data', async () => {
    const { route, before } = await start();
    expect(before).toEqual({ url: '/', params: {}, queryParams: {}, fragment: null, data: {} });
    expect(route()).toEqual({
      url: '/teams/a/users/1?x=1&x=2#top',
      params: { team: 'a', id: '1' },
      queryParams: { x: ['1', '2'] },
      fragment: 'top',
      data: { tab: 'user', area: 'admin', name: 'Ada' },
    });
  });

  it('has the new route by the time that its components are made', async () => {
    await start();
    expect(seenByConstructor).toEqual({ team: 'a', id: '1' });
  });

  it('follows the primary outlet alone', async () => {
    const { route, router } = await start();
    await router.navigateByUrl('/teams/b/(side:help/keys)');
    expect(route().params).toEqual({ team: 'b' });
  });

  it('wakes nobody for a refusal, nor readers of a part that stays equal', async () => {
    const { route, router } = await start();
    const params = computed(() => route().params);
    const [first, firstParams] = [route(), params()];
    await router.navigateByUrl('/closed');
    expect(route()).toBe(first);
    await router.navigateByUrl('/teams/a/users/1?x=3');
    expect(route().queryParams).toEqual({ x: '3' });
    expect(params()).toBe(firstParams);
  });

  it('needs an injection context or an injector', async () => {
    await start();
    expect(thrownBy(() => routeState()).code).toBe('NO_INJECTOR');
    expect(routeState({ injector: TestBed.inject(Injector) })().fragment).toBe('top');
  });
});
