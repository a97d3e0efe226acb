import { computed, effect, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { action, call, IMutation, Mutation, OnMutation, stateOf, watch } from 'ngx-ioc-state';
import { settled, stateful, StatefulOptions } from 'ngx-ioc-state/plain';
import { Observable, of, Subject, throwError } from 'rxjs';
import { box, collect, create, flush, inContext, inScope, setUp, thrownBy } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

class Person {
  first = 'a';
  last = 'b';
  rename(first: string, last: string) {
    this.first = first;
    this.last = last;
  }
}

class User extends Person {
  #reads = 0;
  tags: string[] = [];
  heard: string[] = [];
  constructor(options: StatefulOptions<User> = { cached: ['full'] }) {
    super();
    stateful(this, 'user', options);
  }
  get reads() {
    return this.#reads;
  }
  get full() {
    this.#reads++;
    return `${this.first} ${this.last}`;
  }
  set full(text: string) {
    [this.first, this.last] = text.split(' ');
  }
  initials() {
    return this.first[0] + this.last[0];
  }
  shout() {
    this.rename(this.first.toUpperCase(), this.last);
  }
  renameThenFail() {
    this.first = 'kept';
    this.tagThenFail();
  }
  attempt(work: () => void) {
    try {
      work();
    } catch {
      this.first = 'failed';
    }
  }
  pushInPlace() {
    this.tags.push('x');
  }
  async pushLater() {
    await undefined;
    this.tags.push('x');
  }
  async load() {
    this.last = await Promise.resolve('loaded');
  }
  *loadAll(source: Observable<string>) {
    const text = yield* call(source);
    this.first = text;
    this.last = text;
    return text.length;
  }
  *loadTwice() {
    return (yield* this.loadAll(of('ab'))) + (yield* this.loadAll(of('c')));
  }
  @Mutation() tag(tag: string) {
    this.tags.push(tag);
    this.first = `${this.tags.length}`;
    return this.full;
  }
  @Mutation() tagAndRename() {
    this.tags.push(this.initials());
    this.rename('c', 'd');
  }
  @Mutation() tagThenFail() {
    this.tags.push('lost');
    throw new Error('boom');
  }
  @OnMutation('ping') onPing({ payload }: IMutation<string>) {
    this.heard = [...this.heard, payload];
  }
}

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));

describe('a stateful class', () => {
  let user: User;
  beforeEach(() => (user = create(User)));

  it('keeps its class, its private fields and its enumerable shape', () => {
    expect(user).toBeInstanceOf(User);
    expect({ ...user }).toEqual({ first: 'a', last: 'b', tags: [], heard: [] });
    expect(app.store.state()['user']).toEqual({ ...user });
  });

  it('announces an assignment by its field, and a method or setter by its name, as one change', () => {
    const names = collect(stateOf(user).listen((s) => `${s.first} ${s.last}`));
    user.first = 'c';
    user.rename('d', 'e');
    user.full = 'f g';
    user.shout();
    user.initials();
    expect(names).toEqual(['a b', 'c b', 'd e', 'f g', 'F g']);
    expect(app.bus).toEqual([
      { type: 'user.first', payload: 'c' },
      { type: 'user.rename', payload: ['d', 'e'] },
      { type: 'user.full', payload: 'f g' },
      { type: 'user.shout', payload: undefined },
      { type: 'user.rename', payload: ['F', 'g'] },
    ]);
  });

  it('keeps what was assigned before a throw, but not a failed @Mutation', () => {
    expect(() => user.renameThenFail()).toThrow('boom');
    expect([user.first, user.tags, app.types()]).toEqual(['kept', [], ['user.renameThenFail']]);
  });

  it('tracks reads per field, also through a method, and caches the listed getters', () => {
    const read = jest.fn(() => user.initials());
    const initials = computed(read);
    expect([initials(), user.full, user.full]).toEqual(['ab', 'a b', 'a b']);
    user.tags = ['x'];
    expect([initials(), user.full, read.mock.calls.length, user.reads]).toEqual([
      'ab',
      'a b',
      1,
      1,
    ]);
    user.last = 'z';
    expect([initials(), user.full]).toEqual(['az', 'a z']);
  });

  it('writes in place in a @Mutation, where getters see the writes', () => {
    expect(user.full).toBe('a b');
    expect(user.tag('x')).toBe('1 b');
    expect([user.tags, app.types()]).toEqual([['x'], ['user.tag']]);
  });

  it('announces a method that assigns inside a @Mutation', () => {
    user.tagAndRename();
    expect(app.types()).toEqual(['user.tagAndRename', 'user.rename']);
  });

  it('names the method, the field and the fix for an in-place write', async () => {
    expect(() => user.tags.push('x')).toThrow(/not extensible/);
    expect(thrownBy(() => user.pushInPlace()).message).toMatch(
      /"user.pushInPlace".*"tags".*Assign.*@Mutation/,
    );
    await expect(user.pushLater()).rejects.toThrow(/"user.pushLater".*"tags"/);
  });

  it('always announces an async method, and its later assignments by field', async () => {
    await user.load();
    expect([user.last, app.types()]).toEqual(['loaded', ['user.load', 'user.last']]);
  });

  it('runs a generator when it is called, and never rejects', async () => {
    const names = collect(stateOf(user).listen((s) => `${s.first} ${s.last}`));
    user.loadAll(of('x'));
    await flush();
    expect(names).toEqual(['a b', 'x x']);
    expect(await settled(user.loadAll(throwError(() => 'no')))).toEqual({
      status: 'error',
      error: 'no',
    });
    expect(await settled(user.loadTwice())).toEqual({ status: 'success', value: 3 });
    expect(app.errors).toEqual([]);
  });

  it('is dispatched by name, reacts, and can be spied on', () => {
    const spies = [jest.spyOn(user, 'rename'), jest.spyOn(User.prototype, 'shout')];
    app.store.dispatch({ type: 'user.rename', payload: ['c', 'd'] });
    app.store.dispatch('user.shout');
    app.store.dispatch('user.tag', 'x');
    app.store.dispatch('ping', 'hello');
    expect(spies.map((spy) => spy.mock.calls.length)).toEqual([2, 1]);
    expect({ ...user }).toMatchObject({ last: 'd', tags: ['x'], heard: ['hello'] });
    spies.forEach((spy) => spy.mockRestore());
  });

  it('takes part in transactions and rollbacks', async () => {
    const failing = () => (user.rename('c', 'd'), JSON.parse(''));
    expect(() => app.store.transaction(failing)).toThrow();
    const run = optimistically(() => (user.last = 'hopeful'));
    user.tag('x');
    await run.fail();
    expect({ ...user }).toMatchObject({ first: '1', last: 'b', tags: ['x'] });
  });

  it('replays nothing of a transaction that failed inside a method', async () => {
    const run = optimistically(() => (user.last = 'hopeful'));
    user.attempt(() => app.store.transaction(() => [user.tag('lost'), JSON.parse('')]));
    await run.fail();
    expect({ ...user }).toMatchObject({ first: 'failed', last: 'b', tags: [] });
  });
});

describe('stateful', () => {
  it('leaves an effect no dependency on a method that assigns', () => {
    const step = signal(1);
    const calls = signal(0);
    const counter = inContext(() =>
      stateful(
        {
          count: 0,
          increment() {
            calls.set(calls() + 1);
            this.count += step();
          },
        },
        'counter',
      ),
    );
    inContext(() => effect(() => counter.increment()));
    TestBed.tick();
    step.set(5);
    counter.count = 10;
    TestBed.tick();
    expect([counter.count, calls(), app.types()]).toEqual([
      10,
      1,
      ['counter.increment', 'counter.count'],
    ]);
  });

  it('takes data as state, and leaves functions, signals, streams and instances alone', () => {
    const data = {
      text: '',
      none: null,
      unset: undefined,
      when: new Date(0),
      map: new Map(),
      set: new Set(),
      object: {},
    };
    const rest = inContext(() => ({
      count: signal(0),
      events: new Subject(),
      person: new Person(),
      kind: Person,
      load: action({}, 'load', () => 1),
    }));
    const target = inContext(() =>
      stateful({ ...data, ...rest, config: {} }, 'a', { except: ['config'] }),
    );
    expect(stateOf(target).get()).toStrictEqual(data);
    for (const [key, value] of Object.entries(rest)) expect((target as any)[key]).toBe(value);
    expect(Object.isFrozen(target.config)).toBe(false);
  });

  it('treats an arrow function in a field as a method', () => {
    class Counter {
      count = 0;
      add = (step: number) => (this.count += step);
      constructor() {
        stateful(this, 'counter');
      }
    }
    const { add } = create(Counter);
    add(2);
    expect(app.bus).toEqual([{ type: 'counter.add', payload: 2 }]);
  });

  it('hands back the very promise that a method keeps', () => {
    let kept: Promise<void> | undefined;
    const loader = {
      load() {
        return (kept ??= (async () => undefined)());
      },
    };
    expect(inContext(() => stateful(loader, 'loader')).load()).toBe(kept);
  });

  it('limits the state to `only`, and scopes instances', () => {
    const [first, second] = [1, 2].map(() =>
      inScope(() => new User({ only: ['first'], scoped: true })),
    );
    first.value.rename('x', 'y');
    expect(app.store.state()).toEqual({ 'user#1': { first: 'x' }, 'user#2': { first: 'a' } });
    second.destroy();
    second.value.first = 'late';
    expect([first.value.last, second.value.first]).toEqual(['y', 'a']);
  });

  it('works as a field, with features below it and later fields left out', () => {
    const seen: number[] = [];
    class Counter {
      count = 1;
      private readonly store = stateful(this, 'counter');
      readonly stop = watch(this, 'count', (count) => seen.push(count));
      later = 0;
    }
    create(Counter).count++;
    expect([seen, app.store.state()]).toEqual([[1, 2], { counter: { count: 2 } }]);
  });

  it('runs a mutation once when a subclass of the stateful class declares it', () => {
    class Base {
      n = 0;
      constructor() {
        stateful(this, 'base');
      }
    }
    class Derived extends Base {
      @Mutation() increment() {
        this.n++;
      }
    }
    const derived = create(Derived);
    derived.increment();
    app.store.dispatch('base.increment');
    expect([derived.n, app.types()]).toEqual([2, ['base.increment', 'base.increment']]);
  });

  it.each<[string, () => unknown, RegExp]>([
    [
      'a second call',
      () => stateful(new User(), 'again'),
      /ALREADY_STATEFUL.*"again".*"user".*once/,
    ],
    ['an IocService', () => stateful(box('a', {}), 'again'), /ALREADY_STATEFUL.*IocService/],
    ['a missing field', () => new User({ only: ['frist'] }), /UNKNOWN_MEMBER.*"frist".*spelling/],
    ['a missing getter', () => new User({ cached: ['first'] }), /UNKNOWN_MEMBER.*getter "first"/],
    ['a feature before it', () => stateOf(new Person()), /NO_STATE.*Person.*stateful/],
  ])('explains %s', (_, misuse, message) => {
    expect(thrownBy(() => inContext(misuse)).message).toMatch(message);
  });
});
