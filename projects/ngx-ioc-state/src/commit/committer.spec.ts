import { computed, effect } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { box, collect, inContext, setUp, thrownBy } from '../../test/kit';

const fail = () => {
  throw new Error('boom');
};

describe('a commit', () => {
  let app: ReturnType<typeof setUp>;
  beforeEach(() => (app = setUp()));

  it('joins nested mutations into one change, announced in call order', () => {
    const [a, b] = [box('a', { n: 0 }), box('b', { n: 0 })];
    const seen = collect(app.store.listen((s) => `${s['a'].n}/${s['b'].n}`));
    a.edit((draft) => {
      draft.n++;
      b.edit({ n: 1 }, 'second');
      a.edit((inner) => void inner.n++, 'third');
      draft.n++;
    }, 'first');
    expect(seen).toEqual(['0/0', '3/1']);
    expect(app.types()).toEqual(['first', 'second', 'third']);
  });

  it('keeps the outer mutation’s drafts live across an inner one', () => {
    const service = box('a', { rows: [{ n: 0 }] });
    service.edit((draft) => {
      const row = draft.rows[0];
      service.edit((inner) => void inner.rows[0].n++);
      expect(service.signal('rows')()).toEqual([{ n: 1 }]);
      row.n += 10;
    });
    expect(service.state().rows).toEqual([{ n: 11 }]);
  });

  it('changes nothing when an inner mutation throws, even if the outer one catches it', () => {
    const [a, b] = [box('a', { n: 0 }), box('b', { n: 0 })];
    const before = app.store.state();
    const swallow = () =>
      a.edit((draft) => {
        draft.n++;
        b.edit({ n: 1 });
        expect(() => b.edit(fail)).toThrow('boom');
      });
    expect(swallow).toThrow('boom');
    expect(app.store.state()).toBe(before);
    expect(app.bus).toEqual([]);
  });

  it('shows state() every write, and signals those of mutations that have returned', () => {
    const service = box('a', { n: 0 });
    const n = service.signal('n');
    const result = app.store.transaction(() => {
      service.edit((draft) => {
        draft.n = 1;
        expect([service.state().n, app.store.state()['a'].n, n()]).toEqual([1, 1, 0]);
      });
      return n();
    });
    expect(result).toBe(1);
  });

  it('leaves no trace in signals, computeds or effects when it fails', () => {
    const service = box('a', { n: 0, m: 0 });
    const readInside = computed(() => service.state().m);
    const runs = jest.fn(() => service.signal('n')());
    inContext(() => effect(runs));
    TestBed.tick();

    const work = () => {
      service.edit({ n: 1 });
      service.edit((draft) => {
        draft.m = 1;
        expect(readInside()).toBe(1);
        fail();
      });
    };
    expect(() => app.store.transaction(work)).toThrow('boom');
    TestBed.tick();
    expect([readInside(), runs.mock.calls.length]).toEqual([0, 1]);
  });

  it('corrects a listener that subscribed inside a commit that failed', () => {
    const service = box('a', { n: 0 });
    let values: number[] = [];
    const work = () => {
      service.edit({ n: 1 });
      values = collect(service.listen('n'));
      fail();
    };
    expect(() => app.store.transaction(work)).toThrow('boom');
    expect(values).toEqual([1, 0]);
  });

  it('refuses an async transaction', () => {
    const service = box('a', { n: 0 });
    expect(thrownBy(() => app.store.transaction(async () => service.edit({ n: 1 }))).code).toBe(
      'ASYNC_MUTATION',
    );
    expect(service.state().n).toBe(0);
  });
});
