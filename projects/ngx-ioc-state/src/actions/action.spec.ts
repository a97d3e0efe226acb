import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { ApplicationRef, Component, input } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { action, ActionOptions, ActionRun, call } from 'ngx-ioc-state';
import { EMPTY, NEVER, of, Subject, throwError } from 'rxjs';
import { box, deferred, flush, inContext, inScope, setUp, thrownBy } from '../../test/kit';

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp(provideHttpClient(), provideHttpClientTesting())));

const make = <A extends unknown[]>(body: (run: ActionRun, ...args: A) => unknown) =>
  inContext(() => action({}, 'work', body));

/** An action whose runs the test ends by hand, by their argument. */
function manual(options: ActionOptions<[string], unknown> = {}) {
  const started: string[] = [];
  const runs: Record<string, ReturnType<typeof deferred<unknown>>> = {};
  const { value: work, destroy } = inScope(() =>
    action(
      {},
      'work',
      (run, id: string) => (started.push(id), run.call((runs[id] = deferred<unknown>()).promise)),
      options,
    ),
  );
  const succeed = (id: string) => (runs[id].resolve(id), flush());
  const fail = (id: string) => (runs[id].reject(`${id} failed`), flush());
  return { work, started, succeed, fail, destroy };
}

describe('an action’s body', () => {
  it.each<[string, (run: ActionRun) => unknown, unknown]>([
    ['a promise', async () => 1, 1],
    ['an Observable', () => of(1, 2), 1],
    ['an Observable from an async body', async () => of(1), 1],
    ['an empty Observable', () => EMPTY, undefined],
    ['another action’s call', () => make(async () => 1)(), 1],
    [
      'data that looks like a result',
      async () => ({ status: 'cancelled' }),
      { status: 'cancelled' },
    ],
    [
      'a generator',
      function* () {
        return (yield* call(of(1))) + (yield* call(Promise.resolve(2)));
      },
      3,
    ],
  ])('may give %s', async (_, body, value) => {
    const work = make(body);
    expect(await work()).toStrictEqual({ status: 'success', value });
    expect(work.value()).toEqual(value);
    expect(app.bus.at(-1)).toEqual({ type: 'work success', payload: value });
  });

  it('starts synchronously, after its start is announced', () => {
    let heard: unknown;
    const work = make((_, _a: number, _b: number) => ((heard = [...app.bus]), NEVER));
    work(1, 2);
    expect([heard, work.isLoading()]).toEqual([[{ type: 'work', payload: [1, 2] }], true]);
  });

  it.each<[string, (run: ActionRun) => unknown, number]>([
    ['run.call', async (run) => run.call(throwError(() => 'no')), 0],
    ['a returned Observable', () => throwError(() => 'no'), 0],
    ['another action', (run) => run.call(make(() => throwError(() => 'no'))()), 0],
    [
      'call',
      function* () {
        yield* call(Promise.reject('no'));
        throw new Error('unreachable');
      },
      0,
    ],
    ['a bare rejection', () => Promise.reject('no'), 1],
    [
      'a throw',
      () => {
        throw 'no';
      },
      1,
    ],
  ])(
    'that fails through %s reaches ErrorHandler only if it may be a bug',
    async (_, body, reports) => {
      const work = make(body);
      expect(await work()).toStrictEqual({ status: 'error', error: 'no' });
      expect([work.error(), work.isLoading(), app.errors.length]).toEqual(['no', false, reports]);
      expect(app.bus.at(-1)).toEqual({ type: 'work error', payload: 'no' });
    },
  );

  it('is cancelled when an action that it waits for is', async () => {
    const inner = make(() => NEVER);
    const result = make((run) => run.call(inner()))();
    inner.cancel();
    expect([await result, app.errors]).toEqual([{ status: 'cancelled' }, []]);
  });
});

describe('cancelling', () => {
  it('aborts, unsubscribes, and runs only catch and finally', async () => {
    const source = new Subject<number>();
    const log: unknown[] = [];
    const work = make(async (run) => {
      try {
        log.push(await run.call(source));
      } catch (error) {
        log.push('catch');
        throw error;
      } finally {
        log.push(run.abortSignal.aborted);
      }
    });
    const result = work();
    work.cancel();
    expect([source.observed, work.isLoading()]).toEqual([false, false]);
    await flush();
    expect([await result, log, app.errors]).toEqual([{ status: 'cancelled' }, ['catch', true], []]);
    expect(app.types()).toEqual(['work', 'work cancelled']);
  });

  it('wins over a value that arrived in the same tick', async () => {
    const after = jest.fn();
    const work = make(function* () {
      after(yield* call(of(1)));
    });
    work();
    work.cancel();
    await flush();
    expect(after).not.toHaveBeenCalled();
  });

  it('cancels an HttpClient request', () => {
    const work = make(() => TestBed.inject(HttpClient).get('/rows'));
    work();
    const request = TestBed.inject(HttpTestingController).expectOne('/rows');
    work.cancel();
    expect(request.cancelled).toBe(true);
  });
});

describe('concurrency', () => {
  it('parallel: a slow old run never overwrites a newer one', async () => {
    const { work, succeed, fail } = manual();
    ['a', 'b', 'c'].forEach((id) => work(id));
    await succeed('c');
    await succeed('a');
    expect(work.isLoading()).toBe(true);
    await fail('b');
    expect([work.value(), work.error(), work.isLoading()]).toEqual(['c', undefined, false]);
  });

  it('shows one key’s failure although another key succeeded', async () => {
    const { work, succeed, fail } = manual({ key: (id) => id });
    ['a', 'b', 'c'].forEach((id) => work(id));
    await succeed('b');
    await fail('a');
    await succeed('c');
    expect(work.error()).toBe('a failed');
  });

  it('latest: cancels the older run of the same key only', async () => {
    const { work, succeed } = manual({ concurrency: 'latest', key: (id) => id[0] });
    const results = ['a1', 'b1', 'a2'].map((id) => work(id));
    await Promise.all([succeed('b1'), succeed('a2')]);
    expect((await Promise.all(results)).map(({ status }) => status)).toEqual([
      'cancelled',
      'success',
      'success',
    ]);
  });

  it('queue: runs in order, past a failure, and cancel() starts none of the waiting', async () => {
    const { work, started, fail } = manual({ concurrency: 'queue' });
    const results = ['a', 'b', 'c'].map((id) => work(id));
    expect(started).toEqual(['a']);
    await fail('a');
    work.cancel();
    expect((await Promise.all(results)).map(({ status }) => status)).toEqual([
      'error',
      'cancelled',
      'cancelled',
    ]);
    expect([started, work.isLoading()]).toEqual([['a', 'b'], false]);
  });

  it('drop: ignores calls while one runs', async () => {
    const { work, started, succeed } = manual({ concurrency: 'drop' });
    work('a');
    expect(await work('b')).toEqual({ status: 'cancelled' });
    await succeed('a');
    work('c');
    expect(started).toEqual(['a', 'c']);
  });

  it('refuses an unknown policy', () => {
    expect(thrownBy(() => manual({ concurrency: 'switch' as any })).message).toMatch(
      /BAD_OPTION.*"work".*latest/,
    );
  });
});

describe('an action', () => {
  it('retries the last call, clearing its error, and calls its callbacks', async () => {
    const [onSuccess, onError] = [jest.fn(), jest.fn()];
    const { work, succeed, fail } = manual({ onSuccess, onError });
    expect(await work.retry()).toEqual({ status: 'cancelled' });
    work('a');
    await fail('a');
    work.retry();
    expect(work.error()).toBeUndefined();
    await succeed('a');
    expect([onError.mock.calls, onSuccess.mock.calls]).toEqual([[['a failed']], [['a']]]);
  });

  it('is dispatched by name', async () => {
    make(async (_, a: number, b: number) => a + b);
    expect(await app.store.dispatch({ type: 'work', payload: [1, 2] })).toEqual({
      status: 'success',
      value: 3,
    });
  });

  it('runs by itself once inputs are set, and again when they change', async () => {
    const loaded: unknown[] = [];
    @Component({ template: '' })
    class Page {
      readonly id = input.required<number>();
      readonly load = action(this, 'page.load', async (_, id: number) => loaded.push(id), {
        auto: () => (this.id() ? [this.id()] : undefined),
      });
    }
    const fixture = TestBed.createComponent(Page);
    for (const id of [1, 0, 2]) {
      fixture.componentRef.setInput('id', id);
      fixture.detectChanges();
    }
    expect(loaded).toEqual([1, 2]);
  });

  it('is cancelled with its owner if it is `latest`, and otherwise finishes', async () => {
    const [load, save] = [manual({ concurrency: 'latest' }), manual()];
    const results = [load.work('a'), save.work('a')];
    load.destroy();
    save.destroy();
    expect(load.work.isLoading()).toBe(false);
    await save.succeed('a');
    expect(await Promise.all(results)).toEqual([
      { status: 'cancelled' },
      { status: 'success', value: 'a' },
    ]);
  });

  it('runs again after a `latest` load was cancelled', async () => {
    const { work, succeed } = manual({ concurrency: 'latest' });
    work('a');
    work.cancel();
    expect(work.isLoading()).toBe(false);
    work('b');
    await succeed('b');
    expect(work.value()).toBe('b');
  });

  it('keeps the application unstable while it runs', async () => {
    const { work, succeed } = manual();
    const stable = jest.fn();
    work('a');
    const whenStable = TestBed.inject(ApplicationRef).whenStable().then(stable);
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(stable).not.toHaveBeenCalled();
    await succeed('a');
    await whenStable;
  });

  it('is cancelled quietly when the application is torn down', async () => {
    const service = box('a', { n: 0 });
    const gate = deferred();
    const work = make(async (run) => {
      run.optimistic(() => service.edit({ n: 1 }));
      await gate.promise;
      service.edit({ n: 2 });
    });
    const result = work();
    TestBed.resetTestingModule();
    gate.resolve();
    await flush();
    expect([await result, await work(), app.errors]).toEqual([
      { status: 'cancelled' },
      { status: 'cancelled' },
      [],
    ]);
  });
});
