import { CanActivateFn } from '@angular/router';
import fc from 'fast-check';
import { flush } from '../../test/kit';
import { open, settle, tick } from '../test/kit';
import { currentNavigation } from './navigations';

const DEFAULTS = { q: '', page: 1 };

/** The guard treats these pages in its own ways. */
const [REFUSED, FAILS, TO_BARE, TO_LOGIN, CLAMPED, BY_HAND] = [90, 91, 92, 93, 94, 95];

const page = fc.constantFrom(1, 2, 3, REFUSED, FAILS, TO_BARE, TO_LOGIN, CLAMPED, BY_HAND);
const q = fc.constantFrom('', 'a', 'ab', 'z');
const step = fc.record({
  move: fc.oneof(
    fc.record({ edit: fc.record({ page }) }),
    fc.record({ edit: fc.record({ q }) }),
    fc.record({
      link: fc.constantFrom('/list', '/other'),
      queryParams: fc.record({ page, q }, { requiredKeys: [] }),
      queryParamsHandling: fc.constantFrom('replace' as const, 'merge' as const),
    }),
    fc.record({ go: fc.constantFrom(-1, 1) }),
  ),
  wait: fc.constantFrom(undefined, flush, tick, settle),
});
const setting = fc.record({
  isSlow: fc.boolean(),
  debounceMs: fc.constantFrom(0, 1),
  onSameUrlNavigation: fc.constantFrom('ignore' as const, 'reload' as const),
  urlUpdateStrategy: fc.constantFrom('deferred' as const, 'eager' as const),
});

it(
  'keeps state and URL in step through edits, links, Back and guards, and never retries',
  () =>
    fc.assert(
      fc.asyncProperty(setting, fc.array(step, { maxLength: 8 }), async (options, steps) => {
        const { isSlow, debounceMs, ...config } = options;
        const app = await open('/list', DEFAULTS, { config, debounceMs });
        const { router, location, service } = app;

        // Only the library calls navigateByUrl with `scroll`.
        let [reasons, navigations] = [0, 0];
        const navigateByUrl = router.navigateByUrl.bind(router);
        router.navigateByUrl = (url, extras) =>
          extras?.scroll && ++navigations > reasons
            ? Promise.resolve(false)
            : navigateByUrl(url, extras);

        const decide = (number: number, url: string): ReturnType<CanActivateFn> => {
          // TestBed throws the failure of a navigation that nobody called for.
          if (number === FAILS && currentNavigation(router)!.trigger !== 'popstate') throw 'down';
          if (number === BY_HAND) return (void router.navigateByUrl('/list'), false);
          if (number === TO_BARE) return router.parseUrl('/list');
          if (number === TO_LOGIN) return router.parseUrl('/login');
          if (number === CLAMPED) return router.parseUrl(url.replace(`${CLAMPED}`, '03'));
          return number !== REFUSED && number !== FAILS;
        };
        app.gate.guard = ({ queryParams }, { url }) => {
          const id = currentNavigation(router)!.id;
          const answer = () =>
            currentNavigation(router)?.id === id && (decide(+queryParams['page'], url) as boolean);
          return isSlow ? tick().then(answer) : answer();
        };

        for (const { move, wait } of steps) {
          reasons++;
          if ('edit' in move) service.edit(move.edit);
          else if ('link' in move) router.navigate([move.link], move).catch(() => undefined);
          else location.historyGo(move.go);
          if (wait) await wait();
        }
        await settle();
        await settle();

        expect(navigations).toBeLessThanOrEqual(reasons);
        expect(location.path()).toBe(router.url);
        expect(app.errors.filter((error) => error !== 'down')).toEqual([]);
        const { queryParams } = router.parseUrl(router.url);
        const inUrl = { q: queryParams['q'] ?? '', page: +(queryParams['page'] ?? 1) };
        // An edit that a guard refuses stays in the state.
        if (![REFUSED, FAILS].includes(service.state().page))
          expect(service.state()).toEqual(inUrl);
      }),
      { numRuns: Number(process.env['FC_RUNS'] ?? 150) },
    ),
  600_000,
);
