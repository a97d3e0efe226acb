/** @jest-environment node */
import '../../test/server-dom';
import '@angular/compiler';
import {
  Component,
  DOCUMENT,
  ErrorHandler,
  inject,
  Injectable,
  InjectionToken,
  PLATFORM_ID,
  provideZonelessChangeDetection,
  createEnvironmentInjector,
  EnvironmentInjector,
  runInInjectionContext,
  Injector,
  TransferState,
  ɵINJECTOR_SCOPE,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { action, IocService, provideIocState } from 'ngx-ioc-state';
import { persist } from 'ngx-ioc-state/persist';
import { transferState } from 'ngx-ioc-state/ssr';

const FETCH = new InjectionToken<() => Promise<unknown>>('fetch');

@Injectable({ providedIn: 'root' })
class User extends IocService<{ data: unknown; pending?: true }> {
  private readonly fetch = inject(FETCH);
  readonly saved = persist(this, { keys: [] });
  readonly load = action(this, 'user.load', async (run) => {
    const data = await run.call(this.fetch());
    this.mutate((draft) => {
      draft.data = data;
      delete draft.pending;
    });
  });

  constructor() {
    super('user', { data: null, pending: true });
    if (this.state().pending) void this.load();
  }
}

@Injectable({ providedIn: 'root' })
class Secrets extends IocService<{ token: string }> {
  constructor() {
    super('secrets', { token: 'hush' });
  }
}

@Component({ selector: 'app-root', template: '<p>{{ user.state().data }}</p>' })
class App {
  readonly user = inject(User);
  readonly secrets = inject(Secrets);
}

// One plugin for all requests, as a configuration at module level has.
const shared = provideIocState({ plugins: [transferState(['user'])] });

function render(fetch: () => Promise<unknown>, errors: unknown[] = []) {
  const providers = [
    shared,
    provideZonelessChangeDetection(),
    provideServerRendering(),
    { provide: FETCH, useValue: fetch },
    { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
  ];
  return renderApplication((context) => bootstrapApplication(App, { providers }, context), {
    document: '<app-root></app-root>',
  });
}

/** A browser application's injector, on a page with the HTML's state script. */
function hydrate(html: string, fetch: () => Promise<unknown>) {
  const { ngServerMode } = globalThis as any;
  const [, textContent] = /<script id="ng-state"[^>]*>(.*?)<\/script>/s.exec(html) ?? [];
  const document = { getElementById: () => ({ tagName: 'SCRIPT', textContent }) };
  const providers = [
    { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
    { provide: DOCUMENT, useValue: document },
    { provide: PLATFORM_ID, useValue: 'browser' },
    { provide: FETCH, useValue: fetch },
    { provide: ErrorHandler, useValue: new ErrorHandler() },
    provideZonelessChangeDetection(),
    shared,
  ];
  const injector = createEnvironmentInjector(providers, Injector.NULL as EnvironmentInjector);
  // TransferState reads the page only where this is off.
  Object.assign(globalThis, { ngServerMode: false });
  injector.get(TransferState);
  Object.assign(globalThis, { ngServerMode });
  return injector;
}

beforeAll(() => jest.spyOn(console, 'log').mockImplementation(() => undefined));

describe('transferState', () => {
  it('has rich values in the browser’s service as it is built, so nothing is fetched again', async () => {
    const data = { at: new Date(5), tags: new Map([[1n, new Set([undefined, NaN])]]) };
    const fetch = jest.fn(async () => data);
    const user = hydrate(await render(fetch), fetch).get(User);
    expect(user.state()).toStrictEqual({ data });
    expect(fetch).toHaveBeenCalledTimes(1);
  });

  it('carries no state that was not named', async () => {
    const html = await render(async () => 'Ada');
    expect(html).toContain('<p>Ada</p>');
    expect(html).not.toContain('hush');
  });

  it('keeps </script> as text', async () => {
    const data = '</script><script>alert(1)</script><!-- \u2028';
    const html = await render(async () => data);
    expect(html.match(/<script/g)).toHaveLength(1);
    expect(hydrate(html, jest.fn()).get(User).state().data).toBe(data);
  });

  it('gives the state to the first instance only', async () => {
    const browser = hydrate(await render(async () => 'Ada'), () => new Promise(() => undefined));
    const visit = () => {
      const route = createEnvironmentInjector([], browser);
      const { data } = runInInjectionContext(route, () => new User()).state();
      route.destroy();
      return data;
    };
    expect([visit(), visit()]).toEqual(['Ada', null]);
  });

  it('reports a value that cannot be carried, and renders the page without the state', async () => {
    const errors: Error[] = [];
    const html = await render(async () => new URL('http://localhost/'), errors);
    expect(errors[0].message).toContain('"user" has an instance of URL at data');
    expect(html).toContain('<p>http://localhost/</p>');
    expect(html).not.toContain('ioc:user');
  });

  it('shows each of 200 overlapping renders its own state only', async () => {
    const answers: (() => void)[] = [];
    const pages = Array.from({ length: 200 }, (_, i) =>
      render(
        () =>
          new Promise((resolve) => {
            // None is answered until all are waiting, and then the last comes first.
            if (answers.unshift(() => resolve(`user-${i}`)) === 200) answers.forEach((go) => go());
          }),
      ),
    );
    (await Promise.all(pages)).forEach((html, i) => {
      expect(html.match(/user-\d+/g)).toEqual([`user-${i}`, `user-${i}`]);
    });
  }, 60_000);
});
