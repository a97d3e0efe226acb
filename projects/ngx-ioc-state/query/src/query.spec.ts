import { computed } from '@angular/core';
import { action, IocService, Mutation, provideIocState, stateOf } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { stateful } from 'ngx-ioc-state/plain';
import { invalidateQueries, query } from 'ngx-ioc-state/query';
import { EMPTY, of } from 'rxjs';
import { call } from '../../src/actions/call';
import { box, create, inContext, inScope, setUp, thrownBy } from '../../test/kit';
import {
  blogWith,
  createBlog,
  pass,
  Post,
  reading,
  saving,
  settle,
  useFakeTimers,
  Wire,
} from '../../test/blog';

let app: ReturnType<typeof setUp>;
useFakeTimers();
beforeEach(() => (app = setUp()));
afterEach(() => expect(app.errors).toEqual([]));

describe('calling a query', () => {
  it('makes one request for calls that overlap, and none while the answer is fresh', async () => {
    const { any, wire } = createBlog();
    const results = [any('a'), any('a')];
    await wire.last.answer({ n: 1 });
    await pass(29_999);
    results.push(any('a'));

    expect(await Promise.all(results)).toEqual(
      Array(3).fill({ status: 'success', value: { n: 1 } }),
    );
    expect(wire.args).toEqual([['a']]);
    await pass(1);
    void any('a');
    expect(wire.calls).toHaveLength(2);
  });

  it('is heard on the bus as an action is', async () => {
    const { list, wire } = createBlog();
    void list('a');
    await wire.last.answer([{ id: 1 }]);
    void list('b');
    await wire.last.fail({ status: 404 });
    reading(() => list.resource(() => ['c'])).leave();

    expect(app.bus).toEqual([
      { type: 'blog.list', payload: 'a' },
      { type: 'blog.list success', payload: [{ id: 1 }] },
      { type: 'blog.list', payload: 'b' },
      { type: 'blog.list error', payload: { status: 404 } },
      { type: 'blog.list', payload: 'c' },
      { type: 'blog.list cancelled', payload: undefined },
    ]);
  });

  it('takes any body that an action takes, and can be awaited by one', async () => {
    const owner = box('owner', {});
    const sum = inContext(() => {
      const one = query(owner, 'one', () => of(1));
      const two = query(owner, 'two', function* () {
        return (yield* call(one())) + 1;
      });
      return action(owner, 'sum', async (run) => (await run.call(two())) + 1);
    });
    expect(await sum()).toEqual({ status: 'success', value: 3 });
  });

  it('takes null, 0 and false for values, and undefined for an error', async () => {
    const owner = box('owner', {});
    const echo = inContext(() => query(owner, 'echo', (_run, value: unknown) => of(value)));
    for (const value of [null, 0, false, '']) {
      expect(await echo(value)).toEqual({ status: 'success', value });
      expect(echo.get(value)).toBe(value);
    }
    const empty = inContext(() => query(owner, 'empty', () => EMPTY));
    expect(await empty()).toMatchObject({ status: 'error', error: { code: 'BAD_ANSWER' } });
    expect(app.errors.splice(0)).toHaveLength(1);
  });

  it('gives what mapError returns everywhere', async () => {
    const wire = new Wire();
    const owner = box('owner', {});
    const load = inContext(() =>
      query(owner, 'load', (run) => wire.ask<number>(run), {
        mapError: (error) => ({ code: (error as { status: number }).status }),
      }),
    );
    const resource = reading(() => load.resource());
    const result = load();
    await wire.last.fail({ status: 404 });

    expect(await result).toEqual({ status: 'error', error: { code: 404 } });
    expect(app.bus.at(-1)).toEqual({ type: 'load error', payload: { code: 404 } });
    expect(resource.error()).toBeInstanceOf(Error);
    expect(resource.error()!.cause).toEqual({ code: 404 });
  });

  it('refuses limits that are no numbers from 0, and an `into` that is no collection', () => {
    const owner = box('owner', {});
    for (const options of [{ staleMs: -1 }, { keepMs: NaN }, { retries: -1 }, { into: { a: 1 } }]) {
      const make = () => inContext(() => query(owner, 'bad', () => of(1), options as object));
      expect(thrownBy(make).code).toBe('BAD_OPTION');
    }
    expect(thrownBy(() => inContext(() => query({}, 'bad', () => of(1)))).code).toBe('NO_STATE');
  });
});

describe('arguments', () => {
  it.each([
    [[{ a: 1, b: [2] }], [{ b: [2], a: 1 }]],
    [[new Date(5)], [new Date(5)]],
    [[{ a: 1, b: undefined }], [{ a: 1 }]],
    [[1, undefined], [1]],
    [[NaN], [NaN]],
  ])('%j and %j are one entry', (first, second) => {
    const { any, wire } = createBlog();
    void any(...first);
    void any(...second);
    expect(wire.calls).toHaveLength(1);
  });

  it('tells apart what only looks alike', () => {
    const { any, wire } = createBlog();
    const lists = [
      [],
      [1],
      ['1'],
      [1n],
      [[1]],
      [1, 2],
      ['1,2'],
      [null],
      ['null'],
      [NaN],
      [{}],
      [[]],
    ];
    lists.push(
      [new Date(1)] as any,
      [new Date(1).toJSON()],
      [undefined, 1] as any,
      [{ 1: 2 }] as any,
    );
    for (const args of lists) void any(...args);
    expect(wire.calls).toHaveLength(lists.length);
  });

  it('refuses a function, an instance and a cycle', async () => {
    const { any, wire } = createBlog();
    const cycle: unknown[] = [];
    cycle.push(cycle);
    for (const arg of [() => 1, new Map(), { deep: [new URL('http://localhost')] }, cycle]) {
      expect(await any(arg)).toMatchObject({ status: 'error', error: { code: 'BAD_OPTION' } });
      expect(thrownBy(() => any.get(arg)).message).toContain('"blog.any"');
      expect(reading(() => any.resource(() => [arg])).error()).toMatchObject({
        code: 'BAD_OPTION',
      });
    }
    expect(wire.calls).toEqual([]);
    expect(app.errors.splice(0)).toHaveLength(8);
  });

  it("leaves the caller's object free to change", async () => {
    const { any, wire } = createBlog();
    const filter = { tags: ['a'] };
    void any(filter);
    await wire.last.answer(1);
    filter.tags.push('b');
    expect([any.get(filter), any.get({ tags: ['a'] })]).toEqual([undefined, 1]);
  });
});

describe('get', () => {
  it('keeps the equal parts of an answer, sees each difference, and survives a cycle', async () => {
    const { any, wire } = createBlog({ staleMs: 0 });
    const load = async (answer: object) => (void any(), await wire.last.answer(answer), any.get());
    const first = await load({ same: [{ n: NaN }], a: undefined });
    expect((await load({ same: [{ n: NaN }], b: undefined })).same).toBe(first.same);
    expect(Object.keys(any.get())).toEqual(['same', 'b']);
    expect(await load({ same: [] })).toStrictEqual({ same: [] });

    const ring = () => {
      const node: any = {};
      return Object.assign(node, { left: node, right: node });
    };
    expect(await load(ring())).toBe(await load(ring()));
  });

  it('is tracked, loads nothing, and is not woken by an equal answer', async () => {
    const { any, wire } = createBlog({ staleMs: 0 });
    const read = jest.fn(() => any.get('a'));
    const value = computed(read);
    expect(value()).toBeUndefined();
    expect(wire.calls).toEqual([]);

    for (let i = 0; i < 2; i++) {
      void any('a');
      await wire.last.answer({ list: [1], at: new Date(1) });
      expect(value()).toEqual({ list: [1], at: new Date(1) });
    }
    expect(read).toHaveBeenCalledTimes(2);
  });
});

describe('invalidate', () => {
  it('reloads the matching entries that are read, and marks the others', async () => {
    const { page, wire } = createBlog();
    reading(() => page.resource(() => ['a', 1]));
    reading(() => page.resource(() => ['ab', 1]));
    void page('a', 2);
    for (const call of wire.calls.splice(0)) await call.answer({ posts: [] });

    page.invalidate('a');
    expect(wire.args).toEqual([['a', 1]]);
    void page('a', 2);
    void page('ab', 1);
    expect(wire.args).toEqual([
      ['a', 1],
      ['a', 2],
    ]);
  });

  it('drops a request in flight, and gives its caller the next answer', async () => {
    const { any, wire } = createBlog();
    const result = any();
    any.invalidate();
    const [dropped, next] = wire.calls;
    expect(dropped.signal.aborted).toBe(true);
    await dropped.answer('old');
    await next.answer('new');
    expect(await result).toEqual({ status: 'success', value: 'new' });
  });

  it('asks once when a mutation that calls it is replayed', async () => {
    const blog = createBlog();
    reading(() => blog.any.resource());
    await blog.wire.last.answer(1);
    const save = saving(() => blog.posts.add({ id: 1 }));
    stateOf(blog).mutate((draft) => {
      draft.posts.push({ id: 2 });
      blog.any.invalidate();
    });
    await save.fail();
    expect(blog.wire.calls).toHaveLength(2);
  });

  it('reaches every query through invalidateQueries', async () => {
    const { any, list, wire } = createBlog();
    reading(() => any.resource());
    reading(() => list.resource(() => ['a']));
    for (const call of wire.calls.splice(0)) await call.answer([]);
    invalidateQueries(app.store);
    expect(wire.args).toEqual([['a'], []]);
  });
});

describe('retries', () => {
  const offline = new TypeError('Failed to fetch');

  it.each([{ status: 0 }, { status: 408 }, { status: 429 }, { status: 503 }, offline])(
    'tries three more times after %p, with a growing pause',
    async (error) => {
      const { any, wire } = createBlog();
      const result = any();
      for (const [index, longest] of [1000, 2000, 4000].entries()) {
        await wire.last.fail(error);
        await jest.advanceTimersByTimeAsync(longest / 2 - 1);
        expect(wire.calls).toHaveLength(index + 1);
        await jest.advanceTimersByTimeAsync(longest / 2 + 1);
        expect(wire.calls).toHaveLength(index + 2);
      }
      await wire.last.fail(error);
      expect(await result).toEqual({ status: 'error', error });
      expect(app.types()).toEqual(['blog.any', 'blog.any error']);
    },
  );

  it.each([{ status: 401 }, { status: 404 }, 'text', new TypeError('api.fetch is not a function')])(
    'gives up at once after %p',
    async (error) => {
      const { any, wire } = createBlog();
      const result = any();
      await wire.last.fail(error);
      expect(await result).toEqual({ status: 'error', error });
    },
  );

  it.each([() => '20', () => new Date(Date.now() + 20_000).toUTCString()])(
    'waits as long as Retry-After says',
    async (header) => {
      jest.setSystemTime(0);
      const { any, wire } = createBlog();
      void any();
      await wire.last.fail({ status: 429, headers: new Map([['Retry-After', header()]]) });
      await pass(19_999);
      expect(wire.calls).toHaveLength(1);
      await pass(1);
      expect(wire.calls).toHaveLength(2);
    },
  );

  it('stops when the last reader leaves during the pause', async () => {
    const { any, wire } = createBlog();
    const reader = reading(() => any.resource());
    await wire.last.fail({ status: 500 });
    expect(reader.status()).toBe('loading');
    reader.leave();
    await pass(60_000);
    expect(wire.calls).toHaveLength(1);
  });
});

describe('the option receive', () => {
  class Board extends IocService<{ cards: Post[] }> {
    readonly wire = new Wire();
    readonly cards = collection(this, 'cards');
    readonly load = query(this, 'board.load', (run, _name: string) => this.wire.ask<Post[]>(run), {
      receive: (rows, name) => this.take(rows, name),
    });
    constructor() {
      super('board', { cards: [{ id: 1, likes: 0 }] });
    }
    @Mutation() take(rows: Post[], name: string) {
      if (name === 'broken') throw new Error('broken');
      this.cards.set(rows);
    }
  }

  it('commits the answer beneath a pending change, in one commit with the entry', async () => {
    const board = create(Board);
    const save = saving(() => board.cards.update(1, { likes: 1 }));
    const seen: unknown[] = [];
    board.listen('cards').subscribe(() => seen.push(board.load.get('a')));
    void board.load('a');
    const answer = [{ id: 1, likes: 0 }, { id: 2 }];
    await board.wire.last.answer(answer);

    expect(board.cards.all()).toEqual([{ id: 1, likes: 1 }, { id: 2 }]);
    expect(seen).toEqual([undefined, answer]);
    await save.fail();
    expect(board.cards.all()).toEqual(answer);
  });

  it('fails the entry and changes nothing if it throws', async () => {
    const board = create(Board);
    const result = board.load('broken');
    await board.wire.last.answer([]);
    expect(await result).toEqual({ status: 'error', error: new Error('broken') });
    expect(board.load.get('broken')).toBeUndefined();
    expect(app.errors.splice(0)).toHaveLength(1);
  });
});

describe('entries as state', () => {
  it('keeps one that nobody reads for keepMs from when it was last used', async () => {
    const { any, wire } = createBlog();
    const reader = reading(() => any.resource());
    await wire.last.answer(1);
    await pass(400_000);
    reader.leave();
    await pass(299_999);
    expect(any.get()).toBe(1);
    await pass(1);
    expect(any.get()).toBeUndefined();
    expect(app.store.state()['blog/blog.any']).toEqual({ entries: [] });
  });

  it('is emptied by the reset of its state, and reloads what is being read', async () => {
    const blog = createBlog();
    const reader = reading(() => blog.list.resource(() => ['a']));
    void blog.any();
    for (const call of blog.wire.calls.splice(0)) await call.answer([{ id: 1 }]);
    const waiting = blog.one(2);

    stateOf(blog).reset();
    expect(blog.any.get()).toBeUndefined();
    expect(reader.snapshot()).toEqual({ status: 'loading', value: undefined });
    expect(await waiting).toEqual({ status: 'cancelled' });
    await settle();
    expect(blog.wire.args).toEqual([[2], ['a']]);
  });

  it('is not offered to a plugin, which might persist it', () => {
    const names: string[] = [];
    app = setUp(
      provideIocState({ plugins: [{ onRegister: ({ name }) => void names.push(name) }] }),
    );
    createBlog();
    expect(names).toEqual(['blog']);
  });

  it('fails the entry if a plugin refuses the answer', async () => {
    const refusal = new Error('no');
    const beforeValueChange = () => {
      throw refusal;
    };
    app = setUp(provideIocState({ plugins: [{ beforeValueChange }] }));
    const { list, wire } = createBlog();
    const reader = reading(() => list.resource(() => ['a']));
    await wire.last.answer([{ id: 1 }]);
    expect([reader.error(), reader.value()]).toEqual([refusal, undefined]);
    expect(app.types()).toEqual(['blog.list', 'blog.list error']);
    expect(app.errors.splice(0)).toEqual([refusal]);
  });
});

describe('the owner', () => {
  it('takes its requests, timers and readers with it', async () => {
    const { value: blog, destroy } = inScope(() => new (blogWith())());
    void blog.any();
    await blog.wire.last.answer(1);
    const reader = reading(() => blog.one.resource(() => [1]));
    const waiting = blog.one(1);
    destroy();
    await pass(1000);

    expect(blog.wire.last.signal.aborted).toBe(true);
    expect([await waiting, await blog.one(2)]).toEqual(Array(2).fill({ status: 'cancelled' }));
    expect([reader.status(), reader.reload()]).toEqual(['idle', false]);
    expect(app.store.state()).toEqual({});
    expect(jest.getTimerCount()).toBe(0);
  });

  it('may be a plain class', async () => {
    class Notes {
      notes: Post[] = [];
      readonly state = stateful(this, 'notes');
      readonly rows = collection(this, 'notes');
      readonly all = query(this, 'notes.all', () => of([{ id: 1 }]), { into: this.rows });
      rename(title: string) {
        this.notes = this.notes.map((note) => ({ ...note, title }));
      }
    }
    const notes = create(Notes);
    await notes.all();
    notes.rename('new');
    expect(notes.all.get()).toEqual([{ id: 1, title: 'new' }]);
  });
});
