/** @jest-environment node */
import '../../test/server-dom';
import '@angular/compiler';
import {
  Component,
  createEnvironmentInjector,
  DOCUMENT,
  EnvironmentInjector,
  ErrorHandler,
  inject,
  Injectable,
  InjectionToken,
  Injector,
  PLATFORM_ID,
  provideZonelessChangeDetection,
  TransferState,
  ɵINJECTOR_SCOPE,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { IocService, provideIocState } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { persist, PersistStorage } from 'ngx-ioc-state/persist';
import { pagedQuery, query } from 'ngx-ioc-state/query';
import { transferState } from 'ngx-ioc-state/ssr';

interface Post {
  id: number;
  title: string;
}
interface Setting {
  ask(what: string): Promise<void>;
  storage?: PersistStorage;
  persistsFirst?: boolean;
}
const SETTING = new InjectionToken<Setting>('setting');

@Injectable({ providedIn: 'root' })
class Users extends IocService<{ rows: { id: string }[] }> {
  readonly rows = collection(this, 'rows');
  constructor() {
    super('users', { rows: [] });
  }
}

@Injectable({ providedIn: 'root' })
class Blog extends IocService<{ rows: Post[] }> {
  readonly setting = inject(SETTING);
  readonly rows = collection(this, 'rows');
  readonly early = this.setting.persistsFirst && this.persist();
  readonly one = query(
    this,
    'blog.one',
    async (run, id: number, _since: Date) => {
      await run.call(this.setting.ask(`one ${id}`));
      return { post: { id, title: `Post </script> ${id}` }, author: { id: 'ann' } };
    },
    { into: { post: this.rows, author: inject(Users).rows } },
  );
  readonly feed = pagedQuery(
    this,
    'blog.feed',
    (run, n: number) => run.call(this.setting.ask(`feed ${n}`)).then(() => `page ${n}`),
    { first: 0, next: (_page, n) => n + 1 },
  );
  readonly late = !this.setting.persistsFirst && this.persist();

  constructor() {
    super('blog', { rows: [] });
  }

  private persist() {
    const { storage } = this.setting;
    return storage && persist(this, { storage });
  }
}

const SINCE = new Date(5);
const ONE = { post: { id: 1, title: 'Post </script> 1' }, author: { id: 'ann' } };

@Component({
  selector: 'app-root',
  template: '<p>{{ one.status() }} {{ one.value()?.post?.id }}, {{ feed.value() }}</p>',
})
class App {
  readonly one = inject(Blog).one.resource(() => [1, SINCE], { refreshMs: 10 });
  // It begins only when the other has its answer.
  readonly feed = inject(Blog).feed.resource(() => (this.one.hasValue() ? [] : undefined));
}

const shared = provideIocState({ plugins: [transferState(['blog'])] });
const slowly = () => new Promise<void>((resolve) => setTimeout(resolve, 20));
const errors: unknown[] = [];
const common = (setting: Setting) => [
  shared,
  provideZonelessChangeDetection(),
  { provide: SETTING, useValue: setting },
  { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
];

function render(ask: Setting['ask'] = slowly) {
  const providers = [...common({ ask }), provideServerRendering()];
  return renderApplication((context) => bootstrapApplication(App, { providers }, context), {
    document: '<app-root></app-root>',
  });
}

const browsers: EnvironmentInjector[] = [];

/** The service in a browser application, on a page with the HTML's state script. */
function hydrate(html: string, setting: Partial<Setting> = {}) {
  const { ngServerMode } = globalThis as any;
  const [, textContent] = /<script id="ng-state"[^>]*>(.*?)<\/script>/s.exec(html) ?? [];
  const document = Object.assign(new EventTarget(), {
    getElementById: () => ({ tagName: 'SCRIPT', textContent }),
  });
  const ask = jest.fn(slowly);
  const providers = [
    { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
    { provide: DOCUMENT, useValue: document },
    { provide: PLATFORM_ID, useValue: 'browser' },
    ...common({ ask, ...setting }),
  ];
  const injector = createEnvironmentInjector(providers, Injector.NULL as EnvironmentInjector);
  browsers.push(injector);
  // TransferState reads the page only where this is off.
  Object.assign(globalThis, { ngServerMode: false });
  injector.get(TransferState);
  Object.assign(globalThis, { ngServerMode });
  return { blog: injector.get(Blog), ask, injector };
}

beforeEach(() => {
  jest.spyOn(console, 'log').mockImplementation();
  jest.spyOn(console, 'warn').mockImplementation();
});
afterEach(() => {
  for (const injector of browsers.splice(0)) injector.destroy();
  jest.useRealTimers();
  expect(errors.splice(0)).toEqual([]);
});

describe('queries in a server render', () => {
  it('are waited for, one after another, and never polled', async () => {
    const ask = jest.fn(slowly);
    expect(await render(ask)).toContain('<p>resolved 1, page 0</p>');
    expect(ask.mock.calls).toEqual([['one 1'], ['feed 0']]);
  });

  it('are not tried again, and leave a failure for the browser to retry', async () => {
    const failing = jest.fn(() => Promise.reject({ status: 503 }));
    const html = await render(failing);
    expect([html, failing.mock.calls.length]).toEqual([expect.stringContaining('<p>error'), 1]);
    expect(await hydrate(html).blog.one(1, SINCE)).toEqual({ status: 'success', value: ONE });
  });

  it('reach the browser with their rows, once each, and make no second request', async () => {
    const html = await render();
    const { blog, ask } = hydrate(html);
    expect(blog.one.get(1, SINCE)).toEqual(ONE);
    expect(await blog.one(1, SINCE)).toEqual({ status: 'success', value: ONE });
    expect(await blog.feed()).toEqual({ status: 'success', value: ['page 0'] });
    expect(ask).not.toHaveBeenCalled();
    expect(html.match(/Post /g)).toHaveLength(1);
  });

  it('go on from the cursor that the server had', async () => {
    const { blog, injector } = hydrate(await render());
    const result = await blog.feed.resource(undefined, { injector }).loadMore();
    expect(result).toEqual({ status: 'success', value: ['page 0', 'page 1'] });
  });

  it('are stale in a page that was cached, and expire with their rows', async () => {
    const html = await render();
    jest.useFakeTimers({ now: Date.now() + 30_000, doNotFake: ['queueMicrotask'] });
    const { blog, ask, injector } = hydrate(html);
    void blog.feed();
    expect(ask).toHaveBeenCalledTimes(1);
    await jest.advanceTimersByTimeAsync(300_000);
    expect([blog.rows.all(), injector.get(Users).rows.all()]).toEqual([[], []]);
  });

  it.each([
    ['at once', true],
    ['at once', false],
    ['later', true],
    ['later', false],
  ])('join the rows of a storage that answers %s (persist first: %p)', async (when, first) => {
    let text: string | undefined;
    const storage: PersistStorage = {
      getItem: () => (when === 'later' ? slowly().then(() => text) : text),
      setItem: (_key, value) => (text = value),
      removeItem: () => (text = undefined),
    };
    const saved = ({ early, late }: Blog) => (early || late) as ReturnType<typeof persist>;
    const earlier = hydrate('', { storage }).blog;
    const mine = { id: 2, title: 'Mine' };
    earlier.rows.set([{ id: 1, title: 'Old' }, mine]);
    await saved(earlier).flush();

    const { blog } = hydrate(await render(), { storage, persistsFirst: first });
    expect(blog.one.get(1, SINCE)).toEqual(ONE);
    await saved(blog).whenReady();
    expect(blog.rows.all()).toEqual([ONE.post, mine]);
  });
});
