import { Location, ViewportScroller } from '@angular/common';
import { provideLocationMocks } from '@angular/common/testing';
import {
  APP_BOOTSTRAP_LISTENER,
  ApplicationRef,
  Component,
  inject,
  Injectable,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { By } from '@angular/platform-browser';
import {
  CanActivateFn,
  provideRouter,
  Router,
  RouterOutlet,
  Scroll,
  withInMemoryScrolling,
  withRouterConfig,
} from '@angular/router';
import { field, IocService, provideIocState } from 'ngx-ioc-state';
import { resetOn } from 'ngx-ioc-state/reset';
import { routeState, syncQueryParams } from 'ngx-ioc-state/router';
import { filter, firstValueFrom } from 'rxjs';

@Injectable({ providedIn: 'root' })
class Search extends IocService<{ text: string; page: number }> {
  constructor() {
    super('search', { text: '', page: 1 });
    syncQueryParams(this, { keys: ['page'], params: { text: { name: 'q' } } });
  }

  readonly text = field(this, 'text');
  readonly page = field(this, 'page');
  readonly route = routeState();

  signOut() {
    this.mutate({}, 'search.signOut');
  }
}

@Component({ selector: 'app-results', template: '' })
class Results {
  readonly shelf = inject(Search).route().params['shelf'];
}

@Component({ selector: 'app-frame', imports: [RouterOutlet], template: '<router-outlet />' })
class Frame {}

const guard: CanActivateFn = ({ queryParams }) => {
  const target = ({ 98: '/login', 99: '/tea' } as Record<string, string>)[queryParams['page']];
  return !target || inject(Router).parseUrl(target);
};

async function settle() {
  // The Router hears of Back in a timer.
  await new Promise((resolve) => setTimeout(resolve));
  await TestBed.inject(ApplicationRef).whenStable();
}

async function open(url: string, scrollPositionRestoration: 'enabled' | 'top' = 'enabled') {
  const viewport = {
    position: [0, 0],
    getScrollPosition: () => viewport.position,
    scrollToPosition: (position: number[]) => (viewport.position = position),
    setHistoryScrollRestoration: () => undefined,
  };
  TestBed.configureTestingModule({
    providers: [
      provideRouter(
        [
          { path: 'login', component: Results },
          {
            path: ':shelf',
            component: Results,
            canActivate: [guard],
            runGuardsAndResolvers: 'always',
          },
        ],
        withRouterConfig({ onSameUrlNavigation: 'reload' }),
        withInMemoryScrolling({ scrollPositionRestoration }),
      ),
      provideLocationMocks(),
      provideIocState({ plugins: [resetOn('search.signOut')] }),
      { provide: ViewportScroller, useValue: viewport },
    ],
  });
  const [router, location] = [TestBed.inject(Router), TestBed.inject(Location)];
  const scrolled = async () => {
    await firstValueFrom(router.events.pipe(filter((event) => event instanceof Scroll)));
    await settle();
  };
  location.replaceState(url);
  const search = TestBed.inject(Search);

  // As bootstrapping does, which starts the first navigation and the Router's scrolling.
  const fixture = TestBed.createComponent(Frame);
  fixture.detectChanges();
  TestBed.inject(ApplicationRef).components.push(fixture.componentRef);
  for (const listener of TestBed.inject(APP_BOOTSTRAP_LISTENER)) listener(fixture.componentRef);
  await scrolled();
  return { router, location, search, viewport, scrolled, fixture };
}

describe('the URL', () => {
  it('follows edits and Back, and keeps a navigation’s state', async () => {
    const { router, location, search } = await open('/tea?q=green');
    await router.navigateByUrl('/tea?q=black&page=1', { state: { from: 'menu' } });
    await settle();
    search.page.set(2);
    await settle();
    expect(location.path()).toBe('/tea?q=black&page=2');
    expect(location.getState()).toMatchObject({ from: 'menu' });

    location.historyGo(-2);
    await settle();
    expect(search.state()).toEqual({ text: 'green', page: 1 });
  });

  it('follows a guard that redirects an edit', async () => {
    const { router, search } = await open('/tea');
    for (const [page, url] of [
      [99, '/tea'],
      [98, '/login'],
    ] as const) {
      search.page.set(page);
      await settle();
      expect([router.url, search.page()]).toEqual([url, 1]);
    }
  });

  for (const mode of ['enabled', 'top'] as const) {
    it(`leaves the page where it is for typing, with scroll restoration '${mode}'`, async () => {
      const { router, search, viewport, scrolled } = await open('/tea', mode);
      viewport.position = [0, 500];
      search.text.set('g');
      await scrolled();
      expect([router.url, viewport.position]).toEqual(['/tea?q=g', [0, 500]]);

      void router.navigateByUrl('/coffee');
      await scrolled();
      expect(viewport.position).toEqual([0, 0]);
    });
  }

  it('loses its parameters at a sign-out', async () => {
    const { router, location, search } = await open('/tea?q=secret');
    search.signOut();
    expect(location.path()).toBe('/tea');
    await settle();
    expect(router.url).toBe('/tea');
  });

  it('reaches a root service before the route’s component is made', async () => {
    const { search, fixture } = await open('/tea?q=green#top');
    const results = fixture.debugElement.query(By.directive(Results));
    expect(results.componentInstance.shelf).toBe('tea');
    expect(search.route()).toMatchObject({ queryParams: { q: 'green' }, fragment: 'top' });
  });
});
