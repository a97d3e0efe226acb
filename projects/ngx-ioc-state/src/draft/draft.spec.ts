import { Component } from '@angular/core';
import { FormControl } from '@angular/forms';
import { types } from 'node:util';
import { runInNewContext } from 'node:vm';
import { box, inProduction, setUp, thrownBy } from '../../test/kit';

function holdsProxy(root: unknown) {
  const seen = new Set<any>([root]);
  for (const value of seen) {
    if (types.isProxy(value)) return true;
    if (typeof value !== 'object' || !value) continue;
    const children =
      value instanceof Map || value instanceof Set ? value.values() : Object.values(value);
    for (const child of children) seen.add(child);
  }
  return false;
}

const rows = () => [1, 2, 3].map((id) => ({ id, done: false }));

beforeEach(() => setUp());

describe.each([
  ['development', (work: () => void) => work()],
  ['production', inProduction],
])('the draft in %s', (_, inMode) => {
  const test = (name: string, work: () => void) => it(name, () => inMode(work));

  test('keeps an edit to a row whose array is then rebuilt, and leaves no proxy', () => {
    const service = box('a', { rows: rows(), other: [] as object[] });
    const [, , third] = service.state().rows;
    service.edit((draft) => {
      const first = draft.rows[0];
      first.done = true;
      draft.rows = draft.rows.filter((row) => row.id !== 2).map((row) => row);
      draft.other = [{ wrapped: draft.rows[0] }];
      first.id = 9;
    });
    expect(service.state().rows).toEqual([{ id: 9, done: true }, third]);
    expect(service.state().rows[1]).toBe(third);
    expect(service.state().other).toEqual([{ wrapped: { id: 9, done: true } }]);
    expect(holdsProxy(service.state())).toBe(false);
  });

  test('never writes through to a value that was assigned to a key', () => {
    const service = box('a', { rows: rows(), picked: { id: 0, done: false } });
    const before = service.state();
    for (const opensDeepFirst of [false, true]) {
      service.edit((draft) => {
        if (opensDeepFirst) draft.rows.push({ id: 4, done: false });
        draft.picked = before.rows[0];
        draft.picked.done = true;
      });
      expect(service.state().picked).toEqual({ id: 1, done: true });
      expect(before.rows[0].done).toBe(false);
    }
  });

  test('drafts Maps, Sets, objects without a prototype and objects of another realm', () => {
    const service = box('a', {
      map: new Map([['k', { n: 0 }]]),
      set: new Set([1]),
      bare: Object.assign(Object.create(null), { n: 0 }),
      foreign: runInNewContext('({ list: [0] })'),
    });
    const before = service.state();
    service.edit((draft) => {
      draft.map.get('k')!.n++;
      draft.set.add(2);
      draft.bare.n++;
      draft.foreign.list[0]++;
      expect([service.state().map.get('k'), [...service.state().set]]).toEqual([{ n: 1 }, [1, 2]]);
    });
    const read = (s: typeof before) => [s.map.get('k')!.n, s.set.size, s.bare.n, s.foreign.list[0]];
    expect([read(before), read(service.state())]).toEqual([
      [0, 1, 0, 0],
      [1, 2, 1, 1],
    ]);
    expect(holdsProxy(service.state())).toBe(false);
  });

  test('holds instances by reference: never proxied, frozen or walked', () => {
    class SdkUser {
      #token = 'a';
      session = { refreshes: 0 };
      refresh() {
        this.session.refreshes++;
        return (this.#token += 'b');
      }
    }
    class Registry extends Map<string, number> {}
    @Component({ template: '' })
    class Panel {}
    const held = {
      control: new FormControl('x'),
      file: new File(['x'], 'x.txt'),
      bytes: new Uint8Array(2),
      date: new Date(0),
      user: new SdkUser(),
      component: Panel,
    };
    const registry = new Registry();
    const service = box('a', { held, registry, n: 0 });
    service.edit((draft) => {
      for (const [key, value] of Object.entries(held)) expect((draft.held as any)[key]).toBe(value);
      expect(draft.registry).toBe(registry);
      draft.n++;
    });
    const state = service.state();
    state.held.control.setValue('y');
    state.held.bytes[0] = 7;
    state.registry.set('k', 1);
    expect([state.held.user.refresh(), held.control.value, held.bytes[0]]).toEqual(['ab', 'y', 7]);
    expect(Object.values(held).filter(Object.isFrozen)).toEqual([]);
  });

  test('tolerates cycles, also in a value that is read back in mid-mutation', () => {
    const ring = (name: string) => {
      const node: any = { name };
      node.self = node;
      return node;
    };
    const service = box('a', { first: ring('a'), list: [] as any[] });
    const added = ring('b');
    service.edit((draft) => {
      draft.list.push(added);
      draft.first.self.name = 'c';
      expect(service.state().list[0]).toBe(added);
    });
    expect(service.state().list[0].self).toBe(added);
    expect(service.state().first.self.name).toBe('c');
  });

  test('throws when a kept draft is used later, whether its mutation committed or threw', () => {
    const service = box('a', { n: 0, rows: rows() });
    const late: (() => unknown)[] = [];
    const keep = (draft: { n: number; rows: object[] }) => {
      const list = draft.rows;
      late.push(
        () => draft.n++,
        () => (draft.n = 1),
        () => list.pop(),
      );
    };
    service.edit(keep);
    expect(() => service.edit((draft) => (keep(draft), JSON.parse('')))).toThrow();
    for (const callback of late) expect(callback).toThrow();
    expect(thrownBy(late[0]).code).toBe('DRAFT_OUTSIDE_MUTATION');
    expect(service.state()).toEqual({ n: 0, rows: rows() });
  });

  test('leaves no proxy when a closure assigns one service’s draft into another', () => {
    const source = box('source', { rows: rows() });
    const target = box('target', { copy: {}, list: [] as object[] });
    source.edit((outer) => {
      outer.rows[0].done = true;
      target.edit((inner) => {
        inner.copy = outer.rows[0];
        inner.list.push({ row: outer.rows[1] });
      });
    });
    expect(holdsProxy(target.state())).toBe(false);
    expect(target.state()).toEqual({ copy: { id: 1, done: true }, list: [{ row: rows()[1] }] });
  });

  test('can be spread, searched and have keys deleted', () => {
    const service = box<{ a?: number; b: number[] }>('a', { a: 1, b: [] });
    service.edit((draft) => {
      expect(['a' in draft, JSON.stringify(draft)]).toEqual([true, '{"a":1,"b":[]}']);
      delete draft.a;
      expect(Object.keys({ ...draft })).toEqual(['b']);
    });
    expect(service.state()).toStrictEqual({ b: [] });
  });

  it('leaves no draft in a Set that is built from drafts', () => {
    const service = box('a', { rows: rows(), chosen: new Set<object>() });
    service.edit((draft) => {
      draft.chosen = new Set(draft.rows);
      draft.rows[0].done = true;
    });
    expect(holdsProxy(service.state())).toBe(false);
    expect([...service.state().chosen]).toEqual(service.state().rows);
  });
});

describe('outside a mutation, in development', () => {
  it('refuses writes to objects, arrays, Maps and Sets', () => {
    const service = box('a', { rows: rows(), map: new Map(), set: new Set() });
    service.edit({ rows: Object.freeze(rows()) as any });
    const state = service.state();
    expect(() => (state.rows[0].done = true)).toThrow(/read only/);
    expect(() => state.rows.pop()).toThrow();
    expect(thrownBy(() => state.map.set(1, 1)).code).toBe('FROZEN_WRITE');
    expect(thrownBy(() => state.set.add(1)).code).toBe('FROZEN_WRITE');
  });
});
