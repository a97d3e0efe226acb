import { computed, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { action, InvokeOrder, IocService, IocStore, Mutation } from 'ngx-ioc-state';
import { of, throwError } from 'rxjs';
import {
  Box,
  box,
  collect,
  create,
  deferred,
  flush,
  inContext,
  inScope,
  setUp,
} from '../../test/kit';

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));

describe('IocStore', () => {
  it('delivers to a selector made before its lazy service exists, and after it is gone', () => {
    const values = collect(app.store.listen((all) => all['lazy']?.n));
    const names = computed(() => Object.keys(app.store.state()));
    const snapshots = collect(app.store.listen());
    expect(names()).toEqual([]);
    const { value: lazy, destroy } = inScope(() => new Box('lazy', { n: 1 }));
    expect(names()).toEqual(['lazy']);
    lazy.edit({ n: 2 });
    destroy();
    expect(values).toEqual([undefined, 1, 2, undefined]);
    expect(snapshots).toEqual([{}, { lazy: { n: 1 } }, { lazy: { n: 2 } }, {}]);
  });

  it('gives its first listener the right states, when that comes in a commit that fails', () => {
    const [a, b] = [box('a', { n: 0 }), box('b', { n: 0 })];
    a.edit({ n: 1 });
    let sums: number[] = [];
    const fail = () => {
      a.edit({ n: 50 });
      sums = collect(app.store.listen((all) => all['a'].n + all['b'].n));
      throw new Error('refused');
    };
    expect(() => app.store.transaction(fail)).toThrow('refused');
    b.edit({ n: 2 });
    expect(sums).toEqual([50, 1, 3]);
  });

  it('completes its streams with the application', () => {
    const complete = jest.fn();
    app.store.listen().subscribe({ complete });
    app.store.mutations$.subscribe({ complete });
    TestBed.resetTestingModule();
    expect(complete).toHaveBeenCalledTimes(2);
  });
});

describe('dispatch', () => {
  class Target extends IocService<{ got: unknown }> {
    failing = false;
    constructor(name = 'target') {
      super(name, { got: null });
    }
    @Mutation({ type: 'one' }) one(value: unknown) {
      if (this.failing) throw new Error('boom');
      this.draft.got = value;
      return this.stateName;
    }
    @Mutation() two(a: unknown, b: unknown) {
      this.draft.got = { a, b };
    }
    @Mutation('classic') classic(list: unknown, s?: { got: unknown }) {
      s!.got = list;
    }
  }

  it('calls every method of a type in one commit, and returns the last result', () => {
    const [first, second] = [create(Target), inContext(() => new Target('second'))];
    expect(app.store.dispatch('one', 1)).toBe('second');
    second.failing = true;
    expect(() => app.store.dispatch('one', 2)).toThrow('boom');
    expect([first.state().got, second.state().got]).toEqual([1, 1]);
  });

  it.each([
    ['one', [1, 2]],
    ['classic', [1, 2]],
    ['target.two', { a: 1, b: 2 }],
  ])('spreads an array payload for %s only if it has several parameters', (type, got) => {
    const target = create(Target);
    app.store.dispatch({ type, payload: [1, 2] });
    expect(target.state().got).toEqual(got);
  });

  it('announces an unknown type as an event, and warns that nothing hears it', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    app.store.dispatch('typo', 1, 2);
    expect(app.bus).toEqual([{ type: 'typo', payload: [1, 2] }]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('"typo"')]]);
    warn.mockRestore();
  });
});

describe('invoke', () => {
  class Starter extends IocService<object> {
    constructor(
      name: string,
      public start: (...args: any[]) => unknown,
    ) {
      super(name, {});
    }
  }
  @InvokeOrder(-1)
  class Early extends Starter {}
  class Earlyish extends Early {}

  it('calls every service that has the method at once, and gathers the results', async () => {
    const slow = deferred<string>();
    const second = jest.fn((n) => of(n + 1));
    inContext(() => [new Starter('a', () => slow.promise), new Starter('b', second), box('c', {})]);
    const all = app.store.invoke('start', 1);
    expect(second).toHaveBeenCalledWith(1);
    slow.resolve('slow');
    expect(await all).toEqual(['slow', 2]);
  });

  it('goes by order, then by creation, and waits for each', async () => {
    const log: string[] = [];
    const start = (name: string) => async () => (
      log.push(`${name} begins`),
      await flush(),
      log.push(name)
    );
    inContext(() => [
      new Starter('a', start('a')),
      new Earlyish('b', start('b')),
      new Starter('c', start('c')),
    ]);
    await app.store.orderedInvoke('start');
    expect(log).toEqual(['b begins', 'b', 'a begins', 'a', 'c begins', 'c']);
  });

  it('stops at an action that does not succeed', async () => {
    const later = jest.fn();
    inContext(() => [
      new Starter(
        'a',
        action(inject(IocStore), 'load', () => throwError(() => 'offline')),
      ),
      new Starter('b', later),
    ]);
    await expect(app.store.orderedInvoke('start')).rejects.toBe('offline');
    expect(later).not.toHaveBeenCalled();
    await expect(app.store.invoke('start')).rejects.toBe('offline');
    expect(later).toHaveBeenCalledTimes(1);
  });
});
