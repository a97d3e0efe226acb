import { Location } from '@angular/common';
import { provideLocationMocks, SpyLocation } from '@angular/common/testing';
import { ApplicationRef, Component, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { NavigationStart, provideRouter, Router } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import fc from 'fast-check';
import { stateful } from 'ngx-ioc-state/plain';
import { syncQueryParams } from 'ngx-ioc-state/router';
import { filter } from 'rxjs';
import { Box, box, collect, inContext, inScope, setUp, thrownBy } from '../../test/kit';

const DEFAULTS = { q: '', page: 1, open: false, tags: [] as string[], sizes: [10] };

class Filter extends Box<typeof DEFAULTS> {
  constructor() {
    super('filter', DEFAULTS);
    syncQueryParams(this, { keys: ['q', 'page', 'open', 'tags', 'sizes'] });
  }
}

@Component({ template: '' })
class Blank {}

@Component({ template: '', providers: [{ provide: Filter, useFactory: () => new Filter() }] })
class Page {
  readonly filter = inject(Filter);
  readonly firstSeen = this.filter.state();
}

let allowed = true;

async function settle() {
  // The router hears of Back in a timer.
  await new Promise((resolve) => setTimeout(resolve));
  await TestBed.inject(ApplicationRef).whenStable();
}

function configure() {
  allowed = true;
  const guarded = { canActivate: [() => allowed], runGuardsAndResolvers: 'always' as const };
  const routes = [
    { path: 'page', component: Page },
    { path: '**', component: Blank, ...guarded },
  ];
  const app = setUp(provideRouter(routes), provideLocationMocks());
  const router = TestBed.inject(Router);
  const location = TestBed.inject(Location) as SpyLocation;
  const starts = collect(router.events.pipe(filter((event) => event instanceof NavigationStart)));
  return { ...app, router, location, starts };
}

/** Opens a URL as a browser does: the service exists before the first navigation. */
async function open(url: string) {
  const app = configure();
  app.location.replaceState(url);
  const { value: service, destroy } = inScope(() => new Filter());
  const firstSeen = service.state();
  app.router.initialNavigation();
  await settle();
  const edit = (change: Partial<typeof DEFAULTS>) => (service.edit(change), settle());
  const back = () => (app.location.back(), settle());
  return { ...app, service, firstSeen, edit, back, destroy };
}

describe('syncQueryParams', () => {
  it('reads the URL at once, in the types of the defaults', async () => {
    const { firstSeen, starts } = await open('/?q=007&page=2.5&open=true&tags=1&tags=b&sizes=3');
    expect(firstSeen).toEqual({ q: '007', page: 2.5, open: true, tags: ['1', 'b'], sizes: [3] });
    expect(starts).toHaveLength(1);
  });

  it('reads the URL of the navigation that creates its service', async () => {
    configure();
    const page = await (await RouterTestingHarness.create()).navigateByUrl('/page?page=4', Page);
    expect(page.firstSeen.page).toBe(4);
  });

  it('gives the default for what it cannot read', async () => {
    const { service, router } = await open('/?page=0x10&open=maybe&sizes=1&sizes=x');
    expect([service.state(), router.url]).toEqual([DEFAULTS, '/']);
  });

  it('makes a burst one navigation, leaving out defaults and leaving other parts alone', async () => {
    const { service, router, starts, edit } = await open('/list?page=3&utm=x#top');
    service.edit({ q: 'a' });
    await edit({ page: 1, sizes: [] });
    expect([router.url, starts.length]).toEqual(['/list?utm=x&q=a&sizes=#top', 2]);
  });

  it('follows links and Back', async () => {
    const { service, router, edit, back, types } = await open('/');
    await edit({ page: 2 });
    await edit({ page: 3 });
    await router.navigateByUrl('/?q=link');
    expect(service.state()).toEqual({ ...DEFAULTS, q: 'link' });
    const pages = [];
    for (let i = 0; i < 3; i++) pages.push((await back(), service.state().page));
    expect([pages, types().at(-1)]).toEqual([[3, 2, 1], 'filter.restore']);
  });

  it('makes typing one history entry, but not a choice between values', async () => {
    const { service, edit, back } = await open('/');
    for (const q of ['하', '한', '한c', '한ca', '한a', 'done']) await edit({ q });
    await back();
    expect(service.state().q).toBe('한a');
    await back();
    expect(service.state().q).toBe('');
  });

  it('neither cancels a navigation under way nor loses an edit made during it', async () => {
    const { service, router } = await open('/');
    const navigation = router.navigateByUrl('/elsewhere?page=5');
    service.edit({ q: 'kept' });
    await settle();
    expect([await navigation, router.url]).toEqual([true, '/elsewhere?page=5&q=kept']);
  });

  it('takes an edit along to the page that is opened with it, as one history entry', async () => {
    const { service, router, back } = await open('/?q=old&page=2');
    service.edit({ q: 'new' });
    router.navigateByUrl('/results');
    await settle();
    expect([router.url, service.state()]).toEqual(['/results?q=new', { ...DEFAULTS, q: 'new' }]);
    await back();
    expect([router.url, service.state().q]).toEqual(['/?q=old&page=2', 'old']);
  });

  it('does not loop when a guard refuses', async () => {
    const { service, starts, edit } = await open('/');
    allowed = false;
    await edit({ page: 2 });
    expect([starts.length, service.state().page]).toEqual([2, 2]);
  });

  it('shares the URL with a plain class, and stops with its service', async () => {
    const { router, service, edit, destroy } = await open('/');
    const view = inContext(() => stateful({ tab: 'all' }, 'view'));
    syncQueryParams(view, { keys: ['tab'] });
    view.tab = 'mine';
    await edit({ page: 2 });
    expect(router.parseUrl(router.url).queryParams).toEqual({ tab: 'mine', page: '2' });
    destroy();
    await router.navigateByUrl('/?page=9');
    expect([service.state().page, view.tab]).toEqual([2, 'all']);
  });

  it('refuses a key whose default cannot go in a URL', () => {
    configure();
    expect(
      thrownBy(() => syncQueryParams(box('a', { range: { from: 1 } }), { keys: ['range'] }))
        .message,
    ).toContain('"a.range"');
  });

  it('brings any text, number or list back from a reload', () => {
    const text = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.constantFrom('', ' ', 'a+b&c=d#e', '%', '<b>', 'true', 'a,b'),
    );
    const number = fc
      .double({ noNaN: true, noDefaultInfinity: true })
      .filter((n) => !Object.is(n, -0));
    const state = fc.record({
      q: text,
      page: number,
      open: fc.boolean(),
      tags: fc.array(text),
      sizes: fc.array(number),
    });
    return fc.assert(
      fc.asyncProperty(state, async (value) => {
        const { router, edit } = await open('/');
        await edit(value);
        expect((await open(router.url)).service.state()).toEqual(value);
      }),
      { numRuns: 40 },
    );
  });
});
