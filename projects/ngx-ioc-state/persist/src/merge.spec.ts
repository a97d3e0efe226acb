import { computed } from '@angular/core';
import { action } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { persist, PersistOptions, restoreSnapshot } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { pass, useFakeClock } from '../../test/clock';
import { deferred } from '../../test/kit';
import { BACKUP, KEY, MemoryStorage, notifyTabs, Saved, stored, Tab, useTabs } from '../test/kit';

const newTab = useTabs(afterEach);
useFakeClock();

type Row = { id: number; title?: string; done?: boolean };
const rows = (...ids: number[]): Row[] => ids.map((id) => ({ id }));
const idsOf = (list: readonly Row[]) => list.map(({ id }) => id);

async function settle(storage: MemoryStorage) {
  for (let round = 0; round < 3; round++) await pass().then(() => notifyTabs(storage));
  await pass();
}

function hope<S extends object>(tab: Tab, notes: Saved<S>, change: (draft: S) => void) {
  const answer = deferred();
  const optimistic = () => notes.edit(change);
  void tab.run(() => action(notes, 'hope', (run) => run.call(answer.promise), { optimistic }))();
  return answer;
}

describe.each(['one after the other', 'over each other'])('two tabs that save %s', (order) => {
  /** Both change the same start. Gives what they, and a later visit, agree on. */
  async function race<S extends object>(
    start: S,
    first: (draft: S) => unknown,
    second: (draft: S) => unknown,
    options: PersistOptions<S> = {},
  ) {
    const storage = new MemoryStorage();
    const tabs = [newTab(), newTab()];
    const [a, b] = tabs.map((tab) => tab.open(start, { storage, ...options }));
    const release = storage.hold(order === 'over each other' ? 'set' : 'nothing');
    a.edit((s) => void first(s));
    b.edit((s) => void second(s));
    await pass();
    release();
    await settle(storage);
    const later = newTab().open(start, { storage, ...options });
    expect([b.state(), later.state(), ...tabs.flatMap(({ errors }) => errors)]).toEqual([
      a.state(),
      a.state(),
    ]);
    return a.state();
  }

  it('keep both adds', async () => {
    const { list } = await race(
      { list: rows(1) },
      (s) => s.list.push({ id: 2 }),
      (s) => s.list.push({ id: 3 }),
    );
    expect(idsOf(list).sort()).toEqual([1, 2, 3]);
  });

  it('keep edits to different rows and fields, and let a removal win', async () => {
    const { list } = await race(
      { list: rows(1, 2, 3) },
      (s) => ((s.list[0].title = 'a'), (s.list[2].title = 'gone')),
      (s) => (s.list = s.list.slice(0, 2).map((row) => ({ ...row, done: true }))),
    );
    expect(list).toEqual([
      { id: 1, title: 'a', done: true },
      { id: 2, done: true },
    ]);
  });

  it('keep a move beside an add', async () => {
    const { todo, done } = await race(
      { todo: rows(1, 2), done: rows() },
      (s) => s.done.push(s.todo.shift()!),
      (s) => s.done.push({ id: 3 }),
    );
    expect([idsOf(todo), idsOf(done).sort()]).toEqual([[2], [1, 3]]);
  });

  it('merge Maps by key and Sets by member', async () => {
    const state = await race(
      { map: new Map([['x', 0]]), set: new Set(['x']) },
      (s) => (s.map.set('a', 1), s.set.add('a').delete('x')),
      (s) => (s.map.set('b', 2).delete('x'), s.set.add('b')),
    );
    expect(state).toEqual({ map: new Map(Object.entries({ a: 1, b: 2 })), set: new Set('ab') });
  });

  it.each<[string, unknown, unknown, unknown, PersistOptions<{ value: unknown }>?]>([
    ['one value', 0, 1, 2],
    ['a range', [0, 0], [1, 2], [3, 4]],
    [
      'objects with different ids',
      { id: 0, a: 0, b: 0 },
      { id: 1, a: 1, b: 0 },
      { id: 2, a: 0, b: 2 },
    ],
    ['an atomic key', ['x'], ['x', 'a'], ['x', 'b'], { atomic: ['value'] }],
    [
      'what validate refuses as a mix',
      [],
      ['a'],
      ['b'],
      { validate: (data) => ((data.value as []).length > 1 ? (undefined as never) : data) },
    ],
  ])(
    'let one win whole for %s, and still merge other keys',
    async (...[, value, a, b, options]) => {
      const state = await race(
        { value, a: 0, b: 0 },
        (s) => Object.assign(s, { value: a, a: 1 }),
        (s) => Object.assign(s, { value: b, b: 1 }),
        options,
      );
      expect([a, b].map((won) => ({ value: won, a: 1, b: 1 }))).toContainEqual(state);
    },
  );

  it('let one whole state win where validate refuses two keys together', async () => {
    const { min, max } = await race(
      { min: 0, max: 9 },
      (s) => (s.min = 6),
      (s) => (s.max = 3),
      { validate: (data) => (data.min! > data.max! ? (undefined as never) : data) },
    );
    expect(['6 9', '0 3']).toContain(`${min} ${max}`);
  });

  it('follow a new order of an object’s keys', async () => {
    const { columns } = await race(
      { columns: { a: 1, b: 2 }, n: 0 },
      (s) => (s.columns = { b: 2, a: 1 }),
      (s) => s.n++,
    );
    expect(Object.keys(columns)).toEqual(['b', 'a']);
  });
});

describe('another tab’s rows', () => {
  function two(start: Row[] = [], options: PersistOptions<object> = {}) {
    const storage = new MemoryStorage(stored({ list: start }));
    const tab = newTab();
    const [a, b] = [tab, newTab()].map((t) =>
      t.open({ list: rows(), n: 0 }, { storage, ...options }),
    );
    const both = () => [a, b].map((notes) => idsOf(notes.state().list).sort());
    const add = (notes: typeof a, id: number) => notes.edit((s) => void s.list.push({ id }));
    return { storage, tab, a, b, both, add };
  }

  it('outlast two pending runs that end out of order', async () => {
    const { storage, tab, a, b, both, add } = two();
    const runs = [1, 2].map((id) => hope(tab, a, (s) => void s.list.push({ id })));
    add(a, 3);
    add(b, 4);
    await settle(storage);
    runs[1].resolve();
    add(b, 5);
    await settle(storage);
    runs[0].reject('no');
    await settle(storage);
    expect(both()).toEqual(Array(2).fill([2, 3, 4, 5]));
  });

  it('outlast a save that failed for want of room', async () => {
    const { storage, a, b, both, add } = two();
    const free = storage.fail('set');
    add(a, 1);
    await pass();
    free();
    add(b, 2);
    await pass();
    add(a, 3);
    await settle(storage);
    expect([both(), a.saved.error()]).toEqual([Array(2).fill([1, 2, 3]), undefined]);
  });

  it('outlast a tab that does not follow them', async () => {
    const { storage, a, b, both, add } = two([], { sync: false });
    for (const id of [1, 2, 3, 4]) await (add(id % 2 ? a : b, id), settle(storage));
    expect(both()).toEqual([
      [1, 3],
      [2, 4],
    ]);
    expect(storage.state).toEqual({ list: rows(1, 2, 3, 4), n: 0 });
  });

  it('are put back after 300 saves were written over', async () => {
    const { storage, a, b, both, add } = two();
    const release = storage.hold('set');
    add(b, 0);
    void b.saved.flush();
    storage.intercept = (_, perform) => perform();
    for (let id = 1; id <= 300; id++) await (add(a, id), a.saved.flush());
    release();
    await settle(storage);
    expect(both().map((ids) => [ids.length, new Set(ids).size])).toEqual(Array(2).fill([301, 301]));
  });

  it('stay removed, however many tabs have written since they were added', async () => {
    const { storage, a, add } = two();
    add(a, 1);
    await pass();
    for (let n = 1; n <= 40; n++) {
      const visit = newTab();
      visit.open({ list: rows(), n: 0 }, { storage }).edit({ list: [], n });
      visit.close();
    }
    await settle(storage);
    expect([a.state(), storage.writes]).toEqual([{ list: [], n: 40 }, 41]);
    expect(storage.texts.get(KEY)!.match(/\$tab:/g)).toHaveLength(32);
  });

  it('are not replaced by those of a page that slept through a removal', async () => {
    const { storage, a, b, add } = two();
    add(b, 1);
    await settle(storage);
    document.dispatchEvent(new Event('freeze'));
    await a.saved.clear();
    a.edit({ list: rows(2) });
    await pass();
    document.dispatchEvent(new Event('resume'));
    await settle(storage);
    expect([b.state(), storage.state]).toEqual(Array(2).fill({ list: rows(2), n: 0 }));
  });

  it('wake only the readers of the one that was edited, also beside an add', async () => {
    const start = Array.from({ length: 1000 }, (_, id) => ({ id }));
    const { storage, tab, a, b } = two(start);
    const list = tab.run(() => collection(a, 'list'));
    const read = jest.fn((id: number) => list.get(id));
    const readers = start.map(({ id }) => computed(() => read(id)));
    readers.forEach((reader) => reader());
    read.mockClear();
    b.edit((s) => void ((s.list[500].done = true), s.list.unshift({ id: -1 })));
    await settle(storage);
    readers.forEach((reader) => reader());
    expect(read.mock.calls).toEqual([[500]]);
  });

  it('are told apart by a collection’s id, and kept beside a plain class’s assignment', async () => {
    const storage = new MemoryStorage(stored({ list: [{ slug: 'x', a: 0, b: 0 }] }));
    const [a, b] = [1, 2].map(() =>
      newTab().run(() => {
        const notes = stateful({ list: [] as { slug: string; a: number; b: number }[] }, 'notes');
        persist(notes, { storage });
        collection(notes, 'list', { id: (row) => row.slug });
        return notes;
      }),
    );
    a.list = [{ ...a.list[0], a: 1 }];
    b.list = [{ ...b.list[0], b: 1 }];
    await settle(storage);
    expect([a.list, b.list]).toEqual(Array(2).fill([{ slug: 'x', a: 1, b: 1 }]));
  });
});

describe('a slow storage', () => {
  function slowly(text?: string) {
    const storage = new MemoryStorage(text);
    storage.intercept = (_, perform) => new Promise((go) => setTimeout(go, 50)).then(perform);
    const tab = newTab();
    return { storage, tab, notes: tab.open({ list: rows() }, { storage }) };
  }

  it.each([0, 1000])('never gets a change that the service’s end cancelled (%d)', async (wait) => {
    const { storage, tab, notes } = slowly(stored({ list: rows(1) }));
    await pass(wait);
    hope(tab, notes, (s) => void s.list.push({ id: 2 }));
    notes.edit((s) => void s.list.push({ id: 3 }));
    tab.close();
    await pass();
    expect(storage.state).toEqual({ list: rows(1, 3) });
  });

  it('gets the state of the moment when the save was due', async () => {
    const { storage, notes } = slowly();
    await pass();
    notes.edit({ list: rows(1) });
    const written = notes.saved.flush().then(() => storage.state);
    notes.edit({ list: rows(2) });
    await pass();
    expect([await written, storage.state]).toEqual([{ list: rows(1) }, { list: rows(2) }]);
  });

  it.each(['get', 'set'])('shows as an error once a %s has taken 10 seconds', async (call) => {
    const storage = new MemoryStorage(stored({ list: rows(1) }));
    const answer = storage.hold(call);
    const notes = newTab().open({ list: rows() }, { storage });
    notes.edit((s) => void s.list.push({ id: 2 }));
    const flushed = notes.saved.flush();
    await pass(9900);
    expect(notes.saved.error()).toBeUndefined();
    await pass(200);
    await Promise.all([flushed, notes.saved.flush(), notes.saved.whenReady()]);
    expect(notes.saved.error()?.message).toMatch(/STORAGE_FAILED.*not answered for 10 seconds/);
    answer();
    await pass();
    expect([storage.state, notes.saved.error()]).toEqual([{ list: rows(1, 2) }, undefined]);
  });
});

describe.each(['a migration', 'an import'])('the text that %s replaces', (cause) => {
  const text = stored({ list: rows(1) }, cause === 'an import' ? 2 : 1);
  async function replace(storage: MemoryStorage) {
    const tab = newTab();
    const state = { list: rows(2) };
    const notes = tab.open(
      { list: rows() },
      { storage, version: 2, migrations: { 2: () => state } },
    );
    if (cause === 'an import') {
      restoreSnapshot(tab.store, { ioc: 1, parts: { [KEY]: { version: 2, state } } });
    }
    await pass();
    expect([storage.state, notes.saved.error()]).toEqual([state, undefined]);
  }

  it('is backed up', async () => {
    const storage = new MemoryStorage(text);
    await replace(storage);
    expect(storage.texts.get(BACKUP)).toBe(text);
  });

  it('goes even if there is no room for a backup', async () => {
    const storage = new MemoryStorage(text);
    storage.fail(`set ${BACKUP}`);
    await replace(storage);
    expect([...storage.texts.keys()]).toEqual([KEY]);
  });
});

it('development warns of a key that the state lacks', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  newTab().open<{ a: number; b?: number }>({ a: 0 }, { keys: ['a', 'b'] });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('names the key "b"')]]);
});
