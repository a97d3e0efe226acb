import {
  computed,
  createEnvironmentInjector,
  PendingTasks,
  PLATFORM_ID,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { action, stateOf, ɵrequireState, ɵrestore, ɵrestoreAtStartup } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { indexedDb, persist } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { Box, collect, deferred, flush, setUp, thrownBy } from '../../test/kit';
import { BACKUP, KEY, MemoryStorage, stored, travel, useTabs } from '../test/kit';

const newTab = useTabs(afterEach);
const empty = { items: [] as string[], n: 0 };
const pass = (ms = 1000) => jest.advanceTimersByTimeAsync(ms);

beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask'] }));
afterEach(() => {
  jest.restoreAllMocks();
  jest.useRealTimers();
});

describe('persist', () => {
  it('reads synchronous storage before it returns, as one restore', () => {
    localStorage.setItem(KEY, stored({ items: ['a'], n: 1 }));
    const tab = newTab();
    const bus = collect(tab.store.mutations$);
    const notes = tab.open(empty);
    expect(notes.state()).toEqual({ items: ['a'], n: 1 });
    expect(notes.saved.ready()).toBe(true);
    expect(bus.map(({ type }) => type)).toEqual(['notes.restore']);
  });

  it('saves only the given keys, under the given key, in the given storage', async () => {
    newTab()
      .open(empty, { keys: ['n'], key: 'k', storage: 'session' })
      .edit({ items: ['a'], n: 1 });
    await pass();
    expect(sessionStorage.getItem('k')).toMatch(/^{"ioc":1,"version":1,"state":{"n":1}/);
    expect(localStorage).toHaveLength(0);
  });

  it('loads only the given keys, and leaves the others in storage', async () => {
    const storage = new MemoryStorage(stored({ items: ['a'], n: 1 }));
    const notes = newTab().open(empty, { storage, keys: ['n'] });
    expect(notes.state()).toEqual({ items: [], n: 1 });
    notes.edit({ n: 2 });
    await pass();
    expect(storage.state).toEqual({ items: ['a'], n: 2 });
  });

  it('makes one write of 1,000 changes, and no call while they run', async () => {
    const storage = new MemoryStorage();
    const notes = newTab().open(empty, { storage });
    for (let n = 1; n <= 1000; n++) notes.edit({ n });
    expect(storage.calls).toEqual([`get ${KEY}`]);
    await pass();
    expect([storage.writes, storage.state]).toEqual([1, { items: [], n: 1000 }]);
  });

  it('does not let steady changes put the save off', async () => {
    const storage = new MemoryStorage();
    const notes = newTab().open(empty, { storage });
    for (let n = 1; n <= 5; n++) await (notes.edit({ n }), pass(30));
    expect(storage.writes).toBe(1);
  });

  it('writes nothing for a load, another key, or a change that was taken back', async () => {
    const storage = new MemoryStorage(stored({ items: ['a'] }));
    const notes = newTab().open(empty, { storage, keys: ['items'] });
    notes.edit({ n: 1, items: [] });
    notes.edit({ items: ['a'] });
    await pass();
    expect(storage.calls).toEqual([`get ${KEY}`]);
  });

  it.each([
    ['loses focus', () => window.dispatchEvent(new Event('blur'))],
    ['closes', () => window.dispatchEvent(new Event('pagehide'))],
    [
      'is hidden',
      () => {
        jest.spyOn(document, 'hidden', 'get').mockReturnValue(true);
        document.dispatchEvent(new Event('visibilitychange'));
      },
    ],
  ])('saves at once when the page %s', (_, happen) => {
    const storage = new MemoryStorage();
    newTab().open(empty, { storage }).edit({ n: 1 });
    happen();
    expect(storage.state).toEqual({ items: [], n: 1 });
  });

  it('saves a change that is made while the page closes, without a timer', async () => {
    const storage = new MemoryStorage();
    const notes = newTab().open(empty, { storage });
    window.dispatchEvent(new Event('pagehide'));
    notes.edit({ n: 1 });
    await flush();
    expect(storage.state).toEqual({ items: [], n: 1 });
  });

  it('saves when the service ends, and then lets go of the page', async () => {
    const storage = new MemoryStorage();
    const tab = newTab();
    tab.open(empty, { storage }).edit({ n: 1 });
    tab.close();
    expect(storage.state).toEqual({ items: [], n: 1 });
    storage.calls.length = 0;
    window.dispatchEvent(new StorageEvent('storage', { key: KEY }));
    await pass();
    expect(storage.calls).toEqual([]);
  });

  it('does not save a commit that fails, even if it calls flush', async () => {
    const storage = new MemoryStorage();
    const tab = newTab();
    const notes = tab.open(empty, { storage });
    const failing = () => {
      notes.edit({ n: 1 });
      void notes.saved.flush();
      throw new Error('no');
    };
    expect(() => tab.store.transaction(failing)).toThrow('no');
    await pass();
    expect(storage.writes).toBe(0);
  });

  it('keeps what it loaded for a service that was made inside a failed commit', async () => {
    const storage = new MemoryStorage(stored({ items: ['a'], n: 1 }));
    const tab = newTab();
    const failing = () => {
      tab.open(empty, { storage });
      throw new Error('no');
    };
    expect(() => tab.store.transaction(failing)).toThrow('no');
    await pass();
    expect([tab.store.state()['notes'], storage.writes]).toEqual([{ items: ['a'], n: 1 }, 0]);
  });

  it('may be set up inside a computed', () => {
    const tab = newTab();
    const storage = new MemoryStorage(stored({ n: 1 }));
    expect(computed(() => tab.open(empty, { storage }))().state().n).toBe(1);
  });

  it('saves undo and reset, and makes what it loads the baseline of undo', async () => {
    const storage = new MemoryStorage(stored({ items: [], n: 1 }));
    const tab = newTab();
    const notes = tab.open(empty, { storage });
    const history = tab.run(() => undoable(notes));
    expect(history.canUndo()).toBe(false);
    stateOf(notes).reset();
    await pass();
    expect(storage.state).toEqual(empty);
    history.undo();
    await pass();
    expect(storage.state).toEqual({ items: [], n: 1 });
  });

  it('takes a plain class', async () => {
    const open = () =>
      newTab().run(() => {
        const user = stateful({ name: '' }, 'user');
        persist(user);
        return user;
      });
    open().name = 'Ada';
    await pass();
    expect(open().name).toBe('Ada');
  });

  it.each([
    ['a scoped service with no key', { scoped: true }],
    ['an empty key', { key: '' }],
    ['a fractional version', { version: 1.5 }],
    ['a migration past the version', { migrations: { 2: () => ({}) } }],
    ['a misspelt storage', { storage: 'locale' as 'local' }],
    ['indexedDb left uncalled', { storage: indexedDb as never }],
  ])('refuses %s', (_, options) => {
    expect(thrownBy(() => newTab().open(empty, options)).code).toBe('BAD_OPTION');
  });

  it('refuses a second call with the same key', () => {
    const tab = newTab();
    const notes = tab.open(empty);
    expect(thrownBy(() => tab.run(() => persist(notes))).code).toBe('BAD_OPTION');
  });
});

describe('clear', () => {
  it('removes the copy and unsaved changes, keeps the state, and saves later changes', async () => {
    const storage = new MemoryStorage(stored({ items: ['a'] }));
    const notes = newTab().open(empty, { storage });
    notes.edit({ n: 1 });
    await notes.saved.clear();
    await pass();
    expect(storage.texts.size).toBe(0);
    notes.edit({ n: 2 });
    await pass();
    expect(storage.state).toEqual({ items: ['a'], n: 2 });
  });

  it.each(['get', 'set'])('is not undone by a %s that is under way', async (call) => {
    const storage = new MemoryStorage(stored({ items: ['a'] }));
    const release = storage.hold(call);
    const notes = newTab().open(empty, { storage });
    notes.edit({ n: 1 });
    await pass();
    void notes.saved.clear();
    release();
    await pass();
    expect([storage.texts.size, notes.saved.ready()]).toEqual([0, true]);
  });
});

describe('what is not the real state', () => {
  function withPendingAdd() {
    const storage = new MemoryStorage();
    const tab = newTab();
    const notes = tab.open(empty, { storage });
    const answer = deferred();
    const add = tab.run(() =>
      action(notes, 'notes.add', (run) => {
        run.optimistic(() => notes.edit((s) => void s.items.push('maybe')));
        return run.call(answer.promise);
      }),
    );
    void add();
    notes.edit((s) => void s.items.push('sure'));
    return { storage, answer };
  }

  it('saves an optimistic change only once it is confirmed', async () => {
    const { storage, answer } = withPendingAdd();
    await pass();
    expect(storage.state).toEqual({ items: ['sure'], n: 0 });
    answer.resolve();
    await pass();
    expect(storage.state).toEqual({ items: ['maybe', 'sure'], n: 0 });
  });

  it('has nothing to write when it is rolled back', async () => {
    const { storage, answer } = withPendingAdd();
    await pass();
    answer.reject(new Error('no'));
    await pass();
    expect([storage.writes, storage.state]).toEqual([1, { items: ['sure'], n: 0 }]);
  });

  it('never saves time travel, not even with a pending or a later save', async () => {
    const storage = new MemoryStorage();
    const tab = newTab();
    const notes = tab.open(empty, { storage });
    notes.edit({ items: ['now'], n: 1 });
    travel(tab, { items: ['past'], n: -1 });
    await pass();
    expect(storage.state).toEqual({ items: ['now'], n: 1 });
    notes.edit({ n: 2 });
    await pass();
    expect(storage.state).toEqual({ items: ['now'], n: 2 });
  });
});

describe('start-up', () => {
  const defaults = { a: 'default', b: 'default', c: 'default', d: 'default' };
  const orders = ['usl', 'uls', 'sul', 'slu', 'lus', 'lsu'];

  it.each(orders)('ranks the URL, storage, the server and the defaults (%s)', async (order) => {
    const storage = new MemoryStorage(stored({ a: 'storage', b: 'storage' }));
    const tab = newTab();
    const notes = tab.run(() => new Box('notes', defaults));
    const state = ɵrequireState(notes, 'test');
    for (const source of order) {
      if (source === 'u') ɵrestoreAtStartup(state, 'url', { a: 'url' });
      if (source === 's') ɵrestoreAtStartup(state, 'server', { a: 's', b: 's', c: 'server' });
      if (source === 'l') tab.run(() => persist(notes, { storage }));
    }
    await pass();
    expect(notes.state()).toEqual({ a: 'url', b: 'storage', c: 'server', d: 'default' });
    expect(storage.writes).toBe(0);

    ɵrestore(state, { a: 'back' });
    await pass();
    expect(storage.state).toMatchObject({ a: 'back' });
  });

  it('leaves browser storage alone on the server, and says nothing', async () => {
    setUp({ provide: PLATFORM_ID, useValue: 'server' });
    localStorage.setItem(KEY, stored({ n: 1 }));
    for (const storage of ['local', indexedDb()] as const) {
      const tab = newTab();
      const notes = tab.open(empty, { storage });
      expect([notes.state(), notes.saved.ready()]).toEqual([empty, true]);
      notes.edit({ n: 2 });
      await notes.saved.flush();
      expect(tab.errors).toEqual([]);
    }
    expect(localStorage.getItem(KEY)).toBe(stored({ n: 1 }));
  });
});

describe('a slow read', () => {
  function slowly() {
    const storage = new MemoryStorage(stored({ items: ['saved'], n: 1 }));
    const release = storage.hold('get');
    const tab = newTab();
    return { storage, release, tab, notes: tab.open(empty, { storage }) };
  }

  it('holds writes back, and replays early mutations on what it loads', async () => {
    const { storage, release, notes } = slowly();
    notes.edit((s) => void s.items.push('early'));
    window.dispatchEvent(new Event('pagehide'));
    await pass();
    expect([notes.saved.ready(), storage.writes]).toEqual([false, 0]);
    release();
    await notes.saved.whenReady();
    expect(notes.state()).toEqual({ items: ['saved', 'early'], n: 1 });
    await pass();
    expect([storage.state, storage.texts.size]).toEqual([notes.state(), 1]);
  });

  it('backs up the list that an early assignment replaces, and warns', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const { storage, release, notes } = slowly();
    notes.edit({ items: ['early'] });
    release();
    await pass();
    expect(storage.state).toEqual({ items: ['early'], n: 1 });
    expect(storage.texts.get(BACKUP)).toBe(stored({ items: ['saved'], n: 1 }));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"notes.items".*whenReady/)]]);
  });

  it.each([[['early']], [[]]])(
    'joins %j to the saved rows if the service ends first',
    async (early) => {
      const { storage, release, tab, notes } = slowly();
      for (const item of early) notes.edit((s) => void s.items.push(item));
      tab.close();
      release();
      await pass();
      expect([storage.state, tab.errors]).toEqual([{ items: ['saved', ...early], n: 1 }, []]);
    },
  );

  it('waits for the last write of the service that had the key before', async () => {
    const storage = new MemoryStorage();
    storage.intercept = async (_, perform) => perform();
    const tab = newTab();
    const visit = (item: string) => {
      const route = createEnvironmentInjector([], tab.injector);
      runInInjectionContext(route, () => {
        const notes = new Box('notes', empty);
        persist(notes, { storage });
        notes.edit((s) => void s.items.push(item));
      });
      route.destroy();
    };
    ['a', 'b', 'c'].forEach(visit);
    await pass();
    expect([storage.state, tab.errors]).toEqual([{ items: ['a', 'b', 'c'], n: 0 }, []]);
  });

  it('keeps the application unstable, so that a server render waits', async () => {
    const done = jest.fn();
    jest.spyOn(TestBed.inject(PendingTasks), 'add').mockReturnValue(done);
    const { release } = slowly();
    await pass();
    expect(done).not.toHaveBeenCalled();
    release();
    await pass();
    expect(done).toHaveBeenCalledTimes(1);
  });
});

describe('storage that fails', () => {
  it('runs in memory when merely reading window.localStorage throws', async () => {
    jest.spyOn(window, 'localStorage', 'get').mockImplementation(() => {
      throw new DOMException('Denied', 'SecurityError');
    });
    const tab = newTab();
    const notes = tab.open(empty);
    for (const n of [1, 2, 3]) await (notes.edit({ n }), pass());
    expect([notes.state().n, notes.saved.ready(), tab.codes]).toEqual([
      3,
      true,
      ['STORAGE_FAILED'],
    ]);
    jest.restoreAllMocks();
  });

  it('reports a full quota, and saves both changes at the next', async () => {
    const storage = new MemoryStorage(stored(empty));
    const tab = newTab();
    const notes = tab.open(empty, { storage });
    const free = storage.fail('set');
    notes.edit({ items: ['a'] });
    await notes.saved.flush();
    expect(notes.saved.error()?.message).toContain('"ioc:notes" could not be saved: No room');
    expect(tab.errors).toEqual([notes.saved.error()]);
    free();
    notes.edit({ n: 1 });
    await pass();
    expect([storage.state, notes.saved.error()]).toEqual([{ items: ['a'], n: 1 }, undefined]);
  });

  it('writes nothing until a read succeeds, then joins the changes to the saved data', async () => {
    const storage = new MemoryStorage(stored({ items: ['saved'], n: 1 }));
    const mend = storage.fail('get');
    const notes = newTab().open(empty, { storage });
    notes.edit((s) => void s.items.push('a'));
    await pass();
    expect(storage.writes).toBe(0);
    mend();
    notes.edit((s) => void s.items.push('b'));
    await pass();
    expect(storage.state).toEqual({ items: ['saved', 'a', 'b'], n: 1 });
  });

  it('keeps a backup when there were too many changes to replay', async () => {
    const text = stored({ items: ['saved'], n: 1 });
    const storage = new MemoryStorage(text);
    const mend = storage.fail('get');
    const notes = newTab().open(empty, { storage });
    for (let i = 0; i < 1100; i++) notes.edit((s) => void s.n++);
    mend();
    await pass();
    expect(notes.state()).toEqual({ items: ['saved'], n: 1100 });
    expect([storage.state, storage.texts.get(BACKUP)]).toEqual([notes.state(), text]);
  });

  it('takes an answer that is no string for a failed read', async () => {
    const storage = new MemoryStorage({ n: 1 } as never);
    const tab = newTab();
    tab.open(empty, { storage }).edit({ n: 2 });
    await pass();
    expect([tab.codes, storage.writes]).toEqual([['STORAGE_FAILED'], 0]);
  });
});
