import { inject, PLATFORM_ID } from '@angular/core';
import { CanActivateFn, NavigationEnd, RedirectCommand, Router } from '@angular/router';
import { provideIocState } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { resetOn } from 'ngx-ioc-state/reset';
import { box, deferred, flush, inContext } from '../../test/kit';
import { optimistically } from '../../test/optimistic';
import { open, settle, site, synced, tick } from '../test/kit';

const DEFAULTS = { q: '', page: 1 };

afterEach(() => jest.restoreAllMocks());

const REDIRECTS: [string, (router: Router, url: string) => ReturnType<CanActivateFn>][] = [
  ['a UrlTree', (router, url) => router.parseUrl(url)],
  ['a RedirectCommand', (router, url) => new RedirectCommand(router.parseUrl(url))],
  ['navigating itself', (router, url) => (router.navigateByUrl(url), false)],
];

describe.each(REDIRECTS)('a guard that redirects by %s', (_, redirect) => {
  it.each([
    ['/list', 'ignore'],
    ['/list', 'reload'],
    ['/list?page=2', 'ignore'],
  ] as const)('from %s, with %s, is followed once', async (url, onSameUrlNavigation) => {
    const guard = jest.fn<ReturnType<CanActivateFn>, Parameters<CanActivateFn>>(
      ({ queryParams }) => queryParams['page'] !== '99' || redirect(inject(Router), '/list'),
    );
    const app = await open(url, DEFAULTS, { guard, config: { onSameUrlNavigation } });
    await app.edit({ page: 99 });
    expect([app.router.url, app.service.state()]).toEqual(['/list', DEFAULTS]);
    expect(app.starts.filter(({ url }) => url.includes('99'))).toHaveLength(1);
  });

  it('sends no typing along to the login page', async () => {
    const { gate, router, service, edit } = await open('/list', DEFAULTS);
    const session = deferred();
    gate.guard = () => session.promise.then(() => redirect(router, '/login') as boolean);
    service.edit({ q: 't' });
    await tick();
    service.edit({ q: 'tea' });
    await tick();
    session.resolve();
    await edit({});
    expect([router.url, service.state()]).toEqual(['/login', DEFAULTS]);
  });

  it('may insist on a default in the URL', async () => {
    const guard: CanActivateFn = ({ queryParams }) =>
      !!queryParams['page'] || redirect(inject(Router), '/list?page=1');
    const { router } = await open('/list', DEFAULTS, { guard });
    expect(router.url).toBe('/list?page=1');
  });
});

describe('the end of a navigation', () => {
  it('keeps what was typed while a guard rewrote the text before', async () => {
    const { gate, router, service } = await open('/', DEFAULTS);
    const wait = deferred();
    gate.guard = ({ queryParams }) =>
      queryParams['q'] !== 'a ' || wait.promise.then(() => router.parseUrl('/?q=a'));
    service.edit({ q: 'a ' });
    await tick();
    service.edit({ q: 'a b' });
    wait.resolve();
    await settle();
    expect([router.url, service.state().q]).toEqual(['/?q=a%20b', 'a b']);
  });

  it('takes an edit along with the link that overtakes an earlier edit', async () => {
    const { gate, router, service } = await open('/list', DEFAULTS);
    gate.guard = (_, { url }) => url !== '/list?q=a' || deferred<boolean>().promise;
    service.edit({ q: 'a' });
    await tick();
    service.edit({ q: 'ab' });
    router.navigateByUrl('/results');
    await settle();
    expect(router.url).toBe('/results?q=ab');
  });

  it('leaves the page alone when the navigation that made the service is refused', async () => {
    const { gate, router } = site();
    await router.navigateByUrl('/home');
    let made!: ReturnType<typeof synced<typeof DEFAULTS>>;
    gate.guard = (_, { url }) => !url.startsWith('/list') || ((made = synced(DEFAULTS)), false);
    await router.navigateByUrl('/list?page=3');
    await settle();
    expect([router.url, made.value.state()]).toEqual(['/home', DEFAULTS]);
  });

  it('starts no navigation after a first one that was refused', async () => {
    const { service, starts, edit } = await open('/list?page=3', DEFAULTS, { guard: () => false });
    expect(service.state()).toEqual(DEFAULTS);
    await edit({ page: 2 });
    expect(starts).toEqual([]);
  });

  it('keeps an edit whose navigation fails, until the next URL arrives', async () => {
    const { gate, router, service, edit, errors, starts } = await open('/list', DEFAULTS);
    gate.guard = ({ queryParams }) => !queryParams['page'] || Promise.reject('down');
    await edit({ page: 2 });
    expect([router.url, service.state().page, errors]).toEqual(['/list', 2, ['down']]);
    await router.navigateByUrl('/other');
    await settle();
    expect([router.url, service.state().page, starts.length]).toEqual(['/other', 1, 2]);
  });

  it('does not fight an app that puts a default back', async () => {
    const { router, starts } = await open('/', DEFAULTS);
    router.events.subscribe((event) => {
      if (event instanceof NavigationEnd && event.url === '/list' && starts.length < 20) {
        router.navigateByUrl('/list?page=1');
      }
    });
    await router.navigateByUrl('/list?page=1');
    await settle();
    expect([router.url, starts.length]).toEqual(['/list?page=1', 3]);
    for (const url of ['/other', '/other?page=1', '/other', '/other?page=1']) {
      await router.navigateByUrl(url, { onSameUrlNavigation: 'reload' });
      await settle();
      expect(router.url).toBe('/other');
    }
  });

  it('goes on after resetConfig', async () => {
    const { router, edit } = await open('/list', DEFAULTS);
    router.resetConfig(router.config);
    await edit({ page: 2 });
    expect(router.url).toBe('/list?page=2');
  });
});

describe('the extras of the last navigation', () => {
  it('keep `state` through tidying, an edit and Back', async () => {
    const { router, location, edit, back } = await open('/', DEFAULTS);
    await router.navigateByUrl('/list?page=1', { state: { from: 'mail' } });
    for (const step of [settle, () => edit({ page: 2 }), back, () => edit({ page: 3 })]) {
      await step();
      expect(location.getState()).toMatchObject({ from: 'mail' });
    }
    expect(location.path()).toBe('/list?page=3');
  });

  it.each([
    [{ browserUrl: '/nice' }, '/nice'],
    [{ skipLocationChange: true }, '/home'],
  ])('keep the address of %j', async (extras, address) => {
    const { router, location, edit } = await open('/home', DEFAULTS);
    await router.navigateByUrl('/list?page=1', extras);
    await settle();
    expect([router.url, location.path()]).toEqual(['/list', address]);
    await edit({ page: 2 });
    expect([router.url, location.path()]).toEqual(['/list?page=2', address]);
  });
});

describe('history', () => {
  const pushes = (changes: string[]) => changes.filter((change) => !change.startsWith('replace'));

  it('has an entry for a longer text that comes after a pause', async () => {
    const { service, edit, back } = await open('/', DEFAULTS);
    await edit({ q: 'java' });
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2000);
    await edit({ q: 'javascript' });
    await back();
    expect(service.state().q).toBe('java');
  });

  it('follows `history`', async () => {
    const params = { q: { history: 'push' }, page: { history: 'replace' } } as const;
    const { location, edit } = await open('/', DEFAULTS, { params });
    for (const change of [{ page: 2 }, { page: 3 }, { q: 'a' }, { q: 'ab' }]) await edit(change);
    expect(pushes(location.urlChanges)).toEqual(['/?page=3&q=a', '/?page=3&q=ab']);
  });

  it('has one entry for edits to two services', async () => {
    const { starts, edit } = await open('/', DEFAULTS);
    synced({ tab: 'all' }, {}, 'view').value.edit({ tab: 'mine' });
    await edit({ page: 2 });
    expect(starts.map(({ url }) => url)).toEqual(['/?page=2&tab=mine']);
  });

  it('has an entry for undo, and none for a rollback', async () => {
    const { service, location, router, edit } = await open('/', DEFAULTS);
    const history = inContext(() => undoable(service));
    await edit({ page: 2 });
    history.undo();
    await settle();
    const run = optimistically(() => service.edit({ page: 5 }));
    await tick();
    await run.fail();
    await settle();
    expect([pushes(location.urlChanges), router.url]).toEqual([['/?page=2', '/', '/?page=5'], '/']);
  });

  describe('with debounceMs', () => {
    afterEach(() => jest.useRealTimers());

    async function slider() {
      const app = await open('/?page=2', DEFAULTS, { debounceMs: 300 });
      jest.useFakeTimers({ doNotFake: ['queueMicrotask'] });
      return app;
    }

    it('has one entry for a slider, whose state changes at once', async () => {
      const { service, location, starts } = await slider();
      for (let page = 1; page <= 120; page++) {
        service.edit({ page });
        await jest.advanceTimersByTimeAsync(16);
      }
      expect([service.state().page, starts]).toEqual([120, []]);
      await jest.advanceTimersByTimeAsync(300);
      expect(pushes(location.urlChanges)).toEqual(['/?page=120']);
    });

    it('takes a waiting edit along with a link, and drops it for Back', async () => {
      const { service, router, location } = await slider();
      service.edit({ q: 'a' });
      router.navigateByUrl('/results');
      await jest.advanceTimersByTimeAsync(10);
      expect(router.url).toBe('/results?q=a');
      service.edit({ q: 'ab' });
      location.back();
      await jest.advanceTimersByTimeAsync(1000);
      expect([router.url, service.state()]).toEqual(['/?page=2', { q: '', page: 2 }]);
    });

    it('drops a waiting edit with its service', async () => {
      const { service, destroy, starts } = await slider();
      service.edit({ q: 'a' });
      destroy();
      await jest.advanceTimersByTimeAsync(1000);
      expect(starts).toEqual([]);
    });
  });
});

describe('on the server', () => {
  it('the URL is read, and never written', async () => {
    const providers = [{ provide: PLATFORM_ID, useValue: 'server' }];
    const { service, router, edit } = await open('/?page=02', DEFAULTS, {
      providers,
      debounceMs: 1e6,
    });
    await edit({ q: 'a' });
    expect([service.state(), router.url]).toEqual([{ q: 'a', page: 2 }, '/?page=02']);
  });
});

describe('a sign-out', () => {
  afterEach(() => localStorage.clear());

  async function signedIn(debounceMs = 0, keep: string[] = []) {
    const providers = [provideIocState({ plugins: [resetOn('auth.signOut', { keep })] })];
    const app = await open('/list?q=secret&utm=x', DEFAULTS, { providers, debounceMs });
    const auth = box('auth', { n: 0 });
    const onReset = (work: () => unknown) =>
      app.store.mutations$.subscribe(({ type }) => type === 'ioc.reset' && work());
    return { ...app, onReset, signOut: () => auth.edit({ n: 1 }, 'auth.signOut') };
  }

  it('replaces the URL at once, and drops an edit that waits', async () => {
    const { service, router, location, signOut } = await signedIn(1e6);
    service.edit({ page: 2 });
    signOut();
    expect(location.path()).toBe('/list?utm=x');
    await settle();
    expect([router.url, service.state()]).toEqual(['/list?utm=x', DEFAULTS]);
    expect(location.urlChanges.every((change) => change.startsWith('replace'))).toBe(true);
  });

  it('lets a reaction navigate, and leaves nothing for Back', async () => {
    const { service, router, signOut, onReset, back, starts } = await signedIn();
    onReset(() => router.navigateByUrl('/login?page=4'));
    signOut();
    await settle();
    expect([starts.map(({ url }) => url), service.state().page]).toEqual([['/login?page=4'], 4]);
    await back();
    expect([router.url, service.state()]).toEqual(['/list?utm=x', DEFAULTS]);
  });

  it('takes the parameters out of a link that preserves them', async () => {
    const { service, router, signOut, onReset } = await signedIn();
    onReset(() => router.navigate(['/login'], { queryParamsHandling: 'preserve' }));
    signOut();
    await settle();
    expect([router.url, service.state()]).toEqual(['/login?utm=x', DEFAULTS]);
  });

  it.each(['edit', 'link'])('is not undone by the slow navigation of an %s', async (kind) => {
    const { gate, service, router, signOut } = await signedIn();
    const wait = deferred<boolean>();
    gate.guard = () => wait.promise;
    if (kind === 'edit') service.edit({ q: 'private' });
    else router.navigateByUrl('/list?q=private&utm=x');
    await flush();
    signOut();
    wait.resolve(true);
    await settle();
    expect([router.url, service.state()]).toEqual(['/list?utm=x', DEFAULTS]);
  });

  it('clears the address though a guard refuses', async () => {
    const { gate, service, location, signOut, starts } = await signedIn();
    gate.guard = () => false;
    signOut();
    await settle();
    expect([location.path(), service.state(), starts.length]).toEqual(['/list?utm=x', DEFAULTS, 1]);
  });

  it('leaves the parameters of a kept state', async () => {
    const { router, signOut } = await signedIn(0, ['filter']);
    signOut();
    await settle();
    expect(router.url).toBe('/list?q=secret&utm=x');
  });
});
