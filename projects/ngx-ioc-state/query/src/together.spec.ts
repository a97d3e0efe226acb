import { HttpClient, HttpErrorResponse, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { ApplicationRef, inject, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IocService, provideIocState } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { persist } from 'ngx-ioc-state/persist';
import { query } from 'ngx-ioc-state/query';
import { resetOn } from 'ngx-ioc-state/reset';
import { of } from 'rxjs';
import { setUpMonitor } from '../../devtools/test/monitor';
import { createBlog, pass, Post, reading, settle, useFakeTimers } from '../../test/blog';
import { countSurvivors } from '../../test/gc';
import { box, collect, create, inContext, setUp } from '../../test/kit';

let app: ReturnType<typeof setUp>;
useFakeTimers();
afterEach(() => {
  expect(app.errors).toEqual([]);
  TestBed.resetTestingModule();
  localStorage.clear();
});

describe('with HttpTestingController', () => {
  class Posts extends IocService<{ rows: Post[] }> {
    private readonly http = inject(HttpClient);
    readonly rows = collection(this, 'rows');
    readonly one = query(this, 'posts.one', (_run, id: number) => this.http.get<Post>(`/${id}`), {
      into: this.rows,
    });
    constructor() {
      super('posts', { rows: [] });
    }
  }
  let server: HttpTestingController;
  beforeEach(() => {
    app = setUp(provideHttpClient(), provideHttpClientTesting());
    server = TestBed.inject(HttpTestingController);
  });
  afterEach(() => server.verify());

  it('cancels the request for arguments that have changed', async () => {
    const { one } = create(Posts);
    const id = signal(1);
    const reader = reading(() => one.resource(() => [id()]));
    const first = server.expectOne('/1');
    id.set(2);
    TestBed.tick();
    server.expectOne('/2').flush({ id: 2 });
    await settle();
    expect([first.cancelled, reader.value()]).toEqual([true, { id: 2 }]);
  });

  it('is unstable during a request, and not while a retry or any timer waits', async () => {
    const { one } = create(Posts);
    const stable = collect(TestBed.inject(ApplicationRef).isStable);
    const reader = reading(() => one.resource(() => [1], { refreshMs: 60_000 }));
    await pass(100);
    expect(stable.at(-1)).toBe(false);
    const headers = { 'Retry-After': '5' };
    server.expectOne('/1').flush('', { status: 503, statusText: 'Busy', headers });
    await pass(4999);
    expect(stable.at(-1)).toBe(true);
    server.expectNone('/1');

    await pass(1);
    server.expectOne('/1').flush('', { status: 404, statusText: 'Gone', headers });
    await pass(100);
    expect(stable.at(-1)).toBe(true);
    expect((reader.error()!.cause as HttpErrorResponse).headers.get('Retry-After')).toBe('5');
  });
});

describe('at a sign-out', () => {
  const signOut = () => app.store.dispatch('out');
  beforeEach(() => {
    app = setUp(provideIocState({ plugins: [resetOn('out', { keep: ['public'] })] }));
  });

  it('is empty at once, shows no previous value, and loads again what is read', async () => {
    const { list, any, posts, wire } = createBlog();
    const tag = signal('a');
    const reader = reading(() => list.resource(() => [tag()], { keepPrevious: true }));
    void any('secret');
    for (const call of wire.calls.splice(0)) await call.answer([{ id: 1 }]);
    tag.set('b');
    await settle();
    const late = wire.calls.pop()!;
    const waiting = list('b');

    signOut();
    expect(reader.snapshot()).toEqual({ status: 'loading', value: undefined });
    expect([any.get('secret'), await waiting]).toEqual([undefined, { status: 'cancelled' }]);
    await late.answer([{ id: 2 }]);
    expect(JSON.stringify(app.store.state())).not.toMatch(/secret|"id"/);
    await wire.last.answer([{ id: 3 }]);
    expect([wire.args, reader.value(), posts.all()]).toEqual([[['b']], [{ id: 3 }], [{ id: 3 }]]);
  });

  it("does not ask again with the last user's arguments", async () => {
    const auth = box('auth', { user: '' });
    auth.edit({ user: 'ann' });
    const { any, wire } = createBlog();
    const reader = reading(() => any.resource(() => (auth.state().user ? ['ann'] : undefined)));
    await wire.last.answer(1);
    signOut();
    await settle();
    expect([reader.status(), wire.calls.length]).toEqual(['idle', 1]);
  });

  it.each(['an interceptor', 'a reaction'])(
    'does not loop when %s signs out on 401',
    async (who) => {
      const { any, wire } = createBlog();
      const reader = reading(() => any.resource(() => ['private']));
      const open = reading(() => any.resource(() => ['open']));
      app.store.mutations$.subscribe(({ type }) => type === 'blog.any error' && signOut());
      for (let i = 0; i < wire.calls.length && i < 20; i++) {
        const call = wire.calls[i];
        if (call.args[0] === 'open') await call.answer(1);
        else if (who === 'a reaction') await call.fail({ status: 401 });
        else if (!call.signal.aborted) await (signOut(), call.fail({ status: 401 }));
      }
      expect(wire.args.filter(([name]) => name === 'private')).toHaveLength(2);
      expect([reader.isLoading(), open.isLoading()]).toEqual([false, false]);

      reader.reload();
      await wire.last.answer(2);
      signOut();
      await settle();
      expect(reader.status()).toBe('loading');
    },
  );

  it('keeps the entries of a kept service, unless their rows have gone', async () => {
    const kept = box('public', {});
    const { posts } = createBlog();
    const [tags, rows] = inContext(() => [
      query(kept, 'tags', () => of([{ id: 1 }])),
      query(kept, 'rows', () => of([{ id: 1 }]), { into: posts }),
    ]);
    await Promise.all([tags(), rows()]);
    signOut();
    expect([tags.get(), rows.get()]).toEqual([[{ id: 1 }], undefined]);
  });
});

describe('beside persist', () => {
  beforeEach(() => (app = setUp()));

  it('is emptied when the storage key changes, and is never stored', async () => {
    const blog = createBlog();
    const user = signal('ann');
    const key = () => `blog:${user()}`;
    jest.spyOn(console, 'warn').mockImplementation();
    const saved = inContext(() => persist(blog, { key }));
    const reader = reading(() => blog.list.resource(() => ['secret']));
    await blog.wire.last.answer([{ id: 1 }]);
    await saved.flush();
    expect(JSON.stringify({ ...localStorage })).not.toContain('secret');

    for (const next of ['bob', 'cy']) {
      user.set(next);
      await settle();
      expect(reader.snapshot()).toEqual({ status: 'loading', value: undefined });
    }
    await blog.wire.last.answer([{ id: 2 }]);
    expect(blog.wire.calls.map(({ signal }) => signal.aborted)).toEqual([false, true, false]);
    expect(blog.posts.all()).toEqual([{ id: 2 }]);
  });

  it('warns of a persisted `into`, and takes no row from it', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const blog = createBlog({ keepMs: 0 });
    inContext(() => persist(blog));
    void blog.one(1);
    await blog.wire.last.answer({ id: 1 });
    await pass(0);
    expect([blog.one.get(1), blog.posts.all()]).toEqual([undefined, [{ id: 1 }]]);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('"blog.posts", which is persisted'));
  });
});

describe('in Redux DevTools', () => {
  it.each([['blog'], ['blog.any'], ['pin']])(
    'hides entries as `redact: [%p]` asks',
    async (name) => {
      const { monitor } = (app = setUpMonitor({ redact: [name] }));
      const { any, wire } = createBlog();
      void any({ pin: 'secret' });
      await wire.last.answer({ pin: 'secret' });
      await pass(1000);
      expect(monitor.lines.map(({ action }) => action.type)).toContain('blog.any success');
      expect(JSON.stringify(monitor.lines)).not.toContain('secret');
    },
  );
});

describe('memory', () => {
  it('keeps no row, value or argument of an entry that has expired', async () => {
    app = setUp();
    const owner = box('owner', { rows: [] as Post[] });
    const refs: WeakRef<object>[] = [];
    const watched = <T extends object>(value: T) => (refs.push(new WeakRef(value)), value);
    const one = inContext(() =>
      query(owner, 'one', (_run, id: number) => of({ row: watched({ id }), more: watched({}) }), {
        into: { row: collection(owner, 'rows') },
      }),
    );
    for (let id = 0; id < 20; id++) {
      const reader = reading(() => one.resource(() => [id]));
      await settle();
      reader.leave();
    }
    await pass(300_000);
    app.bus.length = 0;
    jest.useRealTimers();
    expect([refs.length, await countSurvivors(refs)]).toEqual([40, 0]);
  });
});
