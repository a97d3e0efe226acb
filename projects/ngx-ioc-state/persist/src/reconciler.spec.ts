import fc from 'fast-check';
import { action } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { collect, deferred, flush } from '../../test/kit';
import { BACKUP, KEY, MemoryStorage, notifyTabs, stored, useTabs } from '../test/kit';

const newTab = useTabs(afterEach);
const empty = { items: [] as string[], n: 0 };

/** Jest's own asynchronous clock waits for a real timer at each step, which is too slow here. */
async function pass(ms = 1000) {
  let over = false;
  setTimeout(() => (over = true), ms);
  for (await flush(); !over; await flush()) jest.advanceTimersToNextTimer();
}

beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask'] }));
afterEach(() => jest.useRealTimers());

describe('tabs', () => {
  it('follow one change with one write, and keep the identity of other keys', async () => {
    const storage = new MemoryStorage(stored({ items: ['a'], n: 0 }));
    const tabs = [1, 2, 3].map(() => newTab().open(empty, { storage }));
    const lists = collect(tabs[1].listen('items'));
    tabs[0].edit({ n: 1 });
    await pass();
    notifyTabs(storage);
    await pass();
    expect(tabs.map((notes) => notes.state().n)).toEqual([1, 1, 1]);
    expect([storage.writes, lists.length]).toEqual([1, 1]);
  });

  it('keep changes to different keys, even unannounced', async () => {
    const storage = new MemoryStorage();
    const [a, b] = [1, 2].map(() => newTab().open(empty, { storage }));
    a.edit({ items: ['a'] });
    b.edit({ n: 1 });
    await pass();
    expect([storage.state, b.state()]).toEqual(Array(2).fill({ items: ['a'], n: 1 }));
  });

  it('put back a change that another tab wrote over unawares', async () => {
    const storage = new MemoryStorage();
    const [a, b] = [1, 2].map(() => newTab().open(empty, { storage }));
    const release = storage.hold('set');
    a.edit({ items: ['a'] });
    b.edit({ n: 1 });
    await pass();
    release();
    await pass();
    expect(storage.state).toEqual({ items: [], n: 1 });
    for (let round = 0; round < 3; round++) await (notifyTabs(storage), pass());
    expect([storage.state, a.state(), b.state()]).toEqual(Array(3).fill({ items: ['a'], n: 1 }));
    expect(storage.writes).toBe(3);
  });

  it('read again for a write that is announced while a read is under way', async () => {
    const storage = new MemoryStorage();
    const notes = newTab().open(empty, { storage });
    storage.intercept = async (_, perform) => perform();
    for (const n of [1, 2]) {
      storage.texts.set(KEY, stored({ n }));
      notifyTabs(storage);
    }
    await pass();
    expect(notes.state().n).toBe(2);
  });

  it('do not put back what was cleared', async () => {
    const storage = new MemoryStorage();
    const a = newTab().open(empty, { storage });
    a.edit({ items: ['first user'] });
    await pass();
    storage.texts.clear();
    newTab().open(empty, { storage }).edit({ n: 1 });
    await pass();
    window.dispatchEvent(new StorageEvent('storage', { key: null }));
    await pass();
    expect([storage.state, a.state()]).toEqual(Array(2).fill({ items: [], n: 1 }));
  });

  it('converge and keep each one’s own key, however their calls interleave', async () => {
    const step = fc.tuple(fc.nat(2), fc.boolean(), fc.nat(150));
    const delays = fc.array(fc.nat(120), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 15 }), delays, async (steps, waits) => {
        const storage = new MemoryStorage();
        const wait = () =>
          new Promise((go) => setTimeout(go, waits[storage.calls.length % waits.length]));
        storage.intercept = async (call, perform) => {
          await wait();
          const result = perform();
          if (call.startsWith('set')) void wait().then(() => notifyTabs(storage));
          await wait();
          return result;
        };
        const own: Record<string, number> = { 0: 0, 1: 0, 2: 0 };
        const tabs = [1, 2, 3].map(newTab);
        const all = tabs.map((tab) => tab.open<typeof own>({ ...own, shared: 0 }, { storage }));
        for (const [i, shared, ms] of steps) {
          all[i].edit(shared ? { shared: ms } : { [i]: ++own[i] });
          await pass(ms);
        }
        await pass(20_000);
        expect(jest.getTimerCount()).toBe(0);
        expect(all[0].state()).toMatchObject(own);
        for (const notes of all) expect(notes.state()).toEqual(storage.state ?? all[0].state());
        tabs.forEach((tab) => tab.close());
      }),
      { numRuns: 300 },
    );
  }, 60_000);

  it('follow the removal of a key', async () => {
    const storage = new MemoryStorage(stored({ known: 1, extra: 1 }));
    const defaults: { known?: number; extra?: number } = { known: 0 };
    const [a, b] = [1, 2].map(() => newTab().open(defaults, { storage }));
    a.edit((s) => (delete s.known, delete s.extra));
    await pass();
    notifyTabs(storage);
    await pass();
    expect([b.state(), storage.writes]).toStrictEqual([{}, 1]);
  });

  it('clear undo when another’s change arrives', () => {
    const storage = new MemoryStorage();
    const tab = newTab();
    const notes = tab.open(empty, { storage });
    const history = tab.run(() => undoable(notes));
    notes.edit({ n: 1 });
    storage.texts.set(KEY, stored({ items: ['a'], n: 0 }));
    notifyTabs(storage);
    expect([notes.state(), history.canUndo()]).toEqual([{ items: ['a'], n: 1 }, false]);
  });

  it('wait with a key whose optimistic change is pending, until it is rolled back', async () => {
    const storage = new MemoryStorage();
    const tab = newTab();
    const notes = tab.open(empty, { storage });
    const answer = deferred();
    void tab.run(() =>
      action(notes, 'notes.set', (run) => {
        run.optimistic(() => notes.edit({ n: 1 }));
        return run.call(answer.promise);
      }),
    )();
    storage.texts.set(KEY, stored({ items: ['a'], n: 2 }));
    notifyTabs(storage);
    expect(notes.state()).toEqual({ items: ['a'], n: 1 });
    answer.reject(new Error('no'));
    await pass();
    expect([notes.state(), storage.writes]).toEqual([{ items: ['a'], n: 2 }, 0]);
  });

  describe('that hear of a change beneath a pending optimistic one', () => {
    function checkOut() {
      const storage = new MemoryStorage(stored({ items: ['tea'], n: 0 }));
      const tab = newTab();
      const notes = tab.open(empty, { storage });
      const answer = deferred();
      void tab.run(() =>
        action(notes, 'notes.checkOut', (run) => {
          run.optimistic(() => notes.edit(({ items }) => items.splice(items.indexOf('tea'), 1)));
          return run.call(answer.promise);
        }),
      )();
      const hear = (...items: string[]) => {
        storage.texts.set(KEY, stored({ items, n: 0 }));
        notifyTabs(storage);
      };
      return { storage, notes, answer, hear };
    }

    it.each([
      ['resolve', ['mug', 'pot'], 1],
      ['reject', ['mug', 'tea', 'pot'], 0],
    ] as const)('keep it when the request does %s', async (settle, items, writes) => {
      const { storage, notes, answer, hear } = checkOut();
      hear('mug', 'tea');
      hear('mug', 'tea', 'pot');
      await pass();
      expect([notes.state().items, storage.writes]).toEqual([['mug', 'pot'], 0]);
      answer[settle](undefined);
      await pass();
      expect([notes.state(), storage.state]).toEqual(Array(2).fill({ items, n: 0 }));
      expect(storage.writes).toBe(writes);
    });

    it('do not repeat a change of their own that the other tab already has', async () => {
      const { notes, answer, hear } = checkOut();
      notes.edit(({ items }) => items.push('jam'));
      await pass();
      hear('tea', 'jam', 'mug');
      answer.reject('offline');
      await pass();
      expect(notes.state().items).toEqual(['tea', 'jam', 'mug']);
    });
  });

  it('with sync off, neither follow the others nor write over their keys', async () => {
    const storage = new MemoryStorage();
    const notes = newTab().open(empty, { storage, sync: false });
    storage.texts.set(KEY, stored({ items: ['a'], n: 0 }));
    notifyTabs(storage);
    notes.edit({ n: 1 });
    await pass();
    expect([notes.state().items, storage.state]).toEqual([[], { items: ['a'], n: 1 }]);
  });

  it('catch up when they are shown again', () => {
    const storage = new MemoryStorage();
    const notes = newTab().open(empty, { storage });
    storage.texts.set(KEY, stored({ n: 1 }));
    document.dispatchEvent(new Event('visibilitychange'));
    expect(notes.state().n).toBe(1);
  });

  it('stop writing once a newer release has, even unannounced', async () => {
    const storage = new MemoryStorage(stored(empty));
    const tab = newTab();
    const notes = tab.open(empty, { storage });
    storage.texts.set(KEY, stored({ n: 'new' }, 2));
    notes.edit({ n: 1 });
    await pass();
    expect([notes.state().n, tab.codes, storage.writes]).toEqual([1, ['NEWER_DATA'], 0]);
  });

  it('keep their state when the stored text is damaged under them', async () => {
    const storage = new MemoryStorage(stored({ items: ['a'], n: 0 }));
    const notes = newTab().open(empty, { storage });
    storage.texts.set(KEY, 'junk');
    notifyTabs(storage);
    notes.edit({ n: 1 });
    await pass();
    expect([storage.state, storage.texts.get(BACKUP)]).toEqual([{ items: ['a'], n: 1 }, 'junk']);
  });

  it('do not wait for a slow read before their last write', async () => {
    const storage = new MemoryStorage();
    storage.intercept = async (_, perform) => perform();
    const notes = newTab().open(empty, { storage });
    await flush();
    storage.hold('get');
    notes.edit({ n: 1 });
    window.dispatchEvent(new Event('blur'));
    window.dispatchEvent(new Event('pagehide'));
    expect(storage.state).toEqual({ items: [], n: 1 });
  });

  it('begin a slow last write at beforeunload, and listen for it only while one is due', async () => {
    const storage = new MemoryStorage();
    storage.intercept = async (_, perform) => perform();
    const notes = newTab().open(empty, { storage });
    await flush();
    notes.edit({ n: 1 });
    window.dispatchEvent(new Event('beforeunload'));
    await flush();
    expect(storage.state).toEqual({ items: [], n: 1 });

    const remove = jest.spyOn(window, 'removeEventListener');
    await pass();
    expect([remove.mock.calls.map(([type]) => type), storage.writes]).toEqual([
      ['beforeunload'],
      1,
    ]);
    remove.mockRestore();
  });
});

describe('a fault in each storage call in turn', () => {
  const later = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
  const fail = (): never => {
    throw new Error('Fault');
  };
  const faults: Record<string, (perform: () => unknown) => unknown> = {
    throws: fail,
    rejects: () => later(150).then(fail),
    'lands, then rejects': (perform) => later(1).then(perform).then(fail),
    'lands late': (perform) => later(700).then(perform),
    'answers late': (perform) => ((result) => later(700).then(() => result))(perform()),
  };
  const starts = [
    { start: 'current data', text: stored({ items: ['saved'] }, 2), kept: ['saved'] },
    { start: 'older data', text: stored({ lines: ['saved'] }), kept: ['saved'] },
    { start: 'damaged data', text: '{"items":["saved"', kept: [] },
  ];
  const cases = starts.flatMap((start) =>
    Object.keys(faults).flatMap((fault) =>
      [false, true].map((slow) => ({ ...start, fault, slow })),
    ),
  );

  it.each(cases)(
    'loses nothing of $start when it $fault (slow: $slow)',
    async ({ text, kept, fault, slow }) => {
      for (let turn = 1, calls = 1; turn <= calls; turn++) {
        const storage = new MemoryStorage(text);
        const copies: string[] = [];
        storage.intercept = (_, act) => {
          const perform = () => [act(), copies.push([...storage.texts.values()].join())][0];
          if (storage.calls.length === turn) return faults[fault](perform);
          return slow ? later(10).then(perform) : perform();
        };
        const tab = newTab();
        const migrations = { 2: (old: any) => ({ items: old.lines }) };
        const notes = tab.open({ items: [] as string[] }, { storage, version: 2, migrations });
        for (const item of 'abc') await (notes.edit((s) => void s.items.push(item)), pass(300));
        await pass();
        calls = storage.calls.length;
        storage.intercept = (_, perform) => perform();
        await notes.saved.flush();
        tab.close();

        for (const copy of copies) expect(copy).toContain('"saved"');
        expect(storage.state).toEqual({ items: [...kept, 'a', 'b', 'c'] });
        // A migration goes ahead if its backup fails.
        if (!kept.length || !storage.calls[turn - 1]?.endsWith(BACKUP)) {
          expect(storage.texts.get(BACKUP)).toBe(text.includes('"version":2') ? undefined : text);
        }
        expect(tab.codes.includes('STORAGE_FAILED')).toBe(!fault.endsWith('late'));
      }
    },
  );
});
