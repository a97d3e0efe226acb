import { ApplicationRef, computed, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { action, ActionOptions } from 'ngx-ioc-state';
import { NEVER, of, Subject, throwError } from 'rxjs';
import { countSurvivors } from '../../test/gc';
import { box, deferred, flush, inContext, setUp, thrownBy } from '../../test/kit';

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));
afterEach(() => jest.restoreAllMocks());

/** An action whose runs the test ends by hand, by their argument. */
function manual(options: ActionOptions<[string], unknown> = {}) {
  const runs: Record<string, ReturnType<typeof deferred<unknown>>> = {};
  const work = inContext(() =>
    action(
      {},
      'work',
      (run, id: string) => run.call((runs[id] = deferred<unknown>()).promise),
      options,
    ),
  );
  const succeed = (id: string) => (runs[id].resolve(id), flush());
  const fail = (id: string) => (runs[id].reject(`${id} failed`), flush());
  return { work, runs, succeed, fail };
}

describe('the option optimistic', () => {
  function titled(options: ActionOptions<[string], unknown>) {
    const service = box('a', { title: 'start' });
    const optimistic = (title: string) => service.edit({ title: title || JSON.parse('') });
    return { title: service.signal('title'), ...manual({ optimistic, ...options }) };
  }

  it('shows a queued call at once, and takes back only the one that fails', async () => {
    const { work, title, runs, succeed, fail } = titled({ concurrency: 'queue' });
    ['a', 'b'].forEach((id) => work(id));
    expect([title(), Object.keys(runs)]).toEqual(['b', ['a']]);
    await succeed('a');
    expect(title()).toBe('b');
    await fail('b');
    expect(title()).toBe('a');
  });

  it('is taken back for a call that is cancelled while it waits', () => {
    jest.spyOn(console, 'warn').mockImplementation();
    const { work, title } = titled({ concurrency: 'queue' });
    ['a', 'b'].forEach((id) => work(id));
    work.cancel();
    expect([title(), app.types().filter((type) => type.startsWith('work'))]).toEqual([
      'start',
      ['work', 'work cancelled'],
    ]);
  });

  it('does not run for a call that is dropped', () => {
    const { work, title } = titled({ concurrency: 'drop' });
    ['a', 'b'].forEach((id) => work(id));
    expect(title()).toBe('a');
  });

  it.each(['parallel', 'queue'] as const)('fails a %s call if it throws', async (concurrency) => {
    const { work, title, runs, succeed } = titled({ concurrency });
    work('a');
    expect(await work('')).toMatchObject({ status: 'error' });
    await succeed('a');
    expect([title(), Object.keys(runs), app.errors.length]).toEqual(['a', ['a'], 1]);
  });
});

describe('mapError', () => {
  it('gives the error everywhere, but to the ErrorHandler', async () => {
    const [onError, onSettled] = [jest.fn(), jest.fn()];
    const mapError = (error: unknown) => `${error}!`;
    const work = inContext(() =>
      action({}, 'work', () => Promise.reject('no'), { mapError, onError, onSettled }),
    );
    const result = await work();
    expect([result, work.error(), app.bus.at(-1)!.payload, app.errors]).toEqual([
      { status: 'error', error: 'no!' },
      'no!',
      'no!',
      ['no'],
    ]);
    expect([onError.mock.calls, onSettled.mock.calls]).toEqual([[['no!']], [[result, []]]]);
  });

  it('leaves the error as it was if it throws itself', async () => {
    const mapError = () => JSON.parse('');
    const work = inContext(() => action({}, 'work', () => throwError(() => 'no'), { mapError }));
    expect([await work(), app.errors.length]).toEqual([{ status: 'error', error: 'no' }, 1]);
  });
});

it('onSettled hears every call, with its arguments', async () => {
  const heard: unknown[] = [];
  const { work, succeed } = manual({
    concurrency: 'drop',
    onSettled: ({ status }, args) => heard.push([status, args]),
  });
  ['a', 'b'].forEach((id) => work(id));
  await succeed('a');
  work('c');
  work.cancel();
  expect(heard).toEqual([
    ['cancelled', ['b']],
    ['success', ['a']],
    ['cancelled', ['c']],
  ]);
});

it('a run in the background lets the application become stable', async () => {
  const { work } = manual({ background: true });
  work('a');
  await TestBed.inject(ApplicationRef).whenStable();
  expect(work.isLoading()).toBe(true);
});

it('a call that loses a race is unsubscribed when the run succeeds, with no abort', async () => {
  const loser = new Subject();
  const work = inContext(() =>
    action({}, 'work', async (run) => {
      await Promise.race([run.call(loser), run.call(of(1))]);
      return run.abortSignal;
    }),
  );
  await work();
  expect([loser.observed, work.value()!.aborted]).toEqual([false, false]);
});

describe('for', () => {
  const key = (id: string) => id[0];

  it('follows one key, from before its first call, and wakes no other key’s readers', async () => {
    const { work, succeed, fail } = manual({ key });
    const status = (id: string) => {
      const { isLoading, error, value } = work.for(id);
      return [isLoading(), error(), value()];
    };
    const readC = jest.fn(() => status('c'));
    const [a, b, c] = [computed(() => status('a')), computed(() => status('b')), computed(readC)];
    const idle = [false, undefined, undefined];
    expect([a(), b(), c()]).toEqual([idle, idle, idle]);
    ['a1', 'b1'].forEach((id) => work(id));
    await fail('a1');
    expect([a(), b()]).toEqual([
      [false, 'a1 failed', undefined],
      [true, undefined, undefined],
    ]);
    await succeed('b1');
    work.for('a').retry();
    await succeed('a1');
    expect([a(), b(), c()]).toEqual([[false, undefined, 'a1'], [false, undefined, 'b1'], idle]);
    expect(readC).toHaveBeenCalledTimes(1);
  });

  it('cancels and resets one key alone', async () => {
    const { work, succeed } = manual({ key });
    ['a1', 'b1', 'c1'].forEach((id) => work(id));
    work.for('a').cancel();
    await succeed('c1');
    work.for('c').reset();
    expect(['a', 'b'].map((id) => work.for(id).isLoading())).toEqual([false, true]);
    expect([work.for('c').value(), work.value(), await work.for('c').retry()]).toEqual([
      undefined,
      undefined,
      { status: 'cancelled' },
    ]);
  });

  it('remembers the newest 100 keys that have ended, and any that is being read stays live', async () => {
    const work = inContext(() => action({}, 'work', async (_, n: number) => n, { key: (n) => n }));
    const first = computed(() => work.for(0).value());
    for (let n = 0; n <= 100; n++) await work(n).then(first);
    expect([first(), work.for(1).value()]).toEqual([undefined, 1]);
    const unread = [new WeakRef(work.for(-1))];
    expect(await countSurvivors(unread)).toBe(0);
    await work(0);
    expect(first()).toBe(0);
  }, 30_000);

  it('needs a key', () => {
    expect(thrownBy(() => manual().work.for('a')).message).toMatch(/BAD_OPTION.*key.*"work"/);
  });
});

it('reset cancels, and forgets the value, the errors and the arguments', async () => {
  const { work, succeed, fail } = manual({ key: (id) => id });
  const results = ['a', 'b', 'c'].map((id) => work(id));
  await succeed('a');
  await fail('b');
  work.reset();
  const left = [work, work.for('a'), work.for('b'), work.for('c')];
  for (const { isLoading, value, error, retry } of left) {
    expect([isLoading(), value(), error(), await retry()]).toEqual([
      false,
      undefined,
      undefined,
      { status: 'cancelled' },
    ]);
  }
  expect(await results[2]).toEqual({ status: 'cancelled' });
});

describe('auto', () => {
  it('cancels its own latest run when it gives undefined, and no other', () => {
    const text = signal('a');
    const { work } = manual({ key: (id) => id, auto: () => (text() ? [text()] : undefined) });
    TestBed.tick();
    work('by hand');
    text.set('');
    TestBed.tick();
    expect([work.for('a').isLoading(), work.for('by hand').isLoading()]).toEqual([false, true]);
  });

  it.each([
    ['state()', 1],
    ['one key', 0],
  ])('that reads %s, while the run writes, gets %i warning', async (reads, count) => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const service = box('search', { text: 'a', n: 0 });
    const auto = () =>
      [reads === 'state()' ? service.state().text : service.signal('text')()] as const;
    const body = async (run: any, _text: string) => {
      await run.call(service.state().n < 3 ? of(1) : NEVER);
      service.edit((draft) => void draft.n++);
    };
    inContext(() => action(service, 'find', body, { auto }));
    for (let round = 0; round < 4; round++) await (TestBed.tick(), flush());
    expect(warn.mock.calls).toEqual(
      Array(count).fill([expect.stringMatching(/"find" reads state\(\) of "search"/)]),
    );
  });
});
