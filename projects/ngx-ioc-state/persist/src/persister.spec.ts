import {
  createEnvironmentInjector,
  EnvironmentInjector,
  makeStateKey,
  PLATFORM_ID,
  signal,
  TransferState,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { action, provideIocState, stateOf } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { getSnapshot, persist, PersistOptions, restoreSnapshot } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { resetOn } from 'ngx-ioc-state/reset';
import { transferState } from 'ngx-ioc-state/ssr';
import { box, flush, inContext, inScope, setUp, thrownBy } from '../../test/kit';
import { optimistically } from '../../test/optimistic';
import { pass, useFakeClock } from '../../test/clock';
import { BACKUP, KEY, MemoryStorage, stored } from '../test/kit';

useFakeClock();
afterEach(() => {
  TestBed.resetTestingModule();
  localStorage.clear();
  sessionStorage.clear();
});

const empty = {
  items: [] as string[],
  profile: null as { name: string; age: number } | null,
  n: 0,
};
type Options = PersistOptions<typeof empty>;

function open(options: Options) {
  const notes = box('notes', empty);
  const saved = inContext(() => persist(notes, { keys: ['items', 'profile'], ...options }));
  const add = (item: string) => notes.edit((s) => void s.items.push(item));
  return { notes, saved, add, items: () => notes.state().items };
}

function newStorage(slow: boolean, lists: Record<string, string[]> = {}) {
  const storage = new MemoryStorage();
  for (const [key, items] of Object.entries(lists)) storage.texts.set(key, stored({ items }));
  if (slow) {
    storage.intercept = (_, perform) => new Promise((go) => setTimeout(go, 50)).then(perform);
  }
  const held = () =>
    Object.fromEntries(
      [...storage.texts].map(([key, text]) => [key, JSON.parse(text).state.items]),
    );
  return { storage, held };
}

describe.each([false, true])('a key that is a function (slow: %s)', (slow) => {
  function start(first: string | undefined) {
    const app = setUp();
    const user = signal(first);
    const { storage, held } = newStorage(slow, { ada: ['a'], bob: ['b'] });
    return { ...app, user, storage, held, ...open({ storage, key: user }) };
  }

  it('saves to the old key, puts the persisted keys back, and loads the new', async () => {
    const { user, notes, saved, add, held, errors } = start('ada');
    const history = inContext(() => undoable(notes));
    await pass();
    add('unsaved');
    notes.edit({ n: 1, profile: { name: 'Ada', age: 36 } });
    user.set('bob');
    expect(saved.ready()).toBe(false);
    await pass();
    expect(notes.state()).toEqual({ items: ['b'], profile: null, n: 1 });
    expect(held()).toEqual({ ada: ['a', 'unsaved'], bob: ['b'] });
    expect([saved.ready(), history.canUndo(), errors]).toEqual([true, false, []]);
  });

  it('gives the new key a change that follows in the same task, and none of the old data', async () => {
    const { user, notes, held } = start('ada');
    await pass();
    notes.edit({ profile: { name: 'Ada', age: 36 } });
    user.set('bob');
    notes.edit((s) => void (s.items.push('late'), s.profile!.age++));
    await pass();
    expect(notes.state()).toEqual({ items: ['b', 'late'], profile: null, n: 0 });
    expect(held()).toEqual({ ada: ['a'], bob: ['b', 'late'] });
  });

  it('follows the store before the mutation returns', async () => {
    setUp();
    const auth = box('auth', { id: 'ada' });
    const { storage, held } = newStorage(slow, { ada: ['a'], bob: ['b'] });
    const { add, items } = open({ storage, key: auth.signal('id') });
    await pass();
    auth.edit({ id: 'bob' });
    expect(items()).toEqual(slow ? [] : ['b']);
    add('next');
    await pass();
    expect(held()).toEqual({ ada: ['a'], bob: ['b', 'next'] });
  });

  it('cancels the service’s runs, whose changes reach neither key', async () => {
    const { user, notes, add, items, held } = start('ada');
    await pass();
    const wait = () => new Promise(() => undefined);
    const result = inContext(() => action(notes, 'notes.add', wait, { optimistic: add }))('maybe');
    add('sure');
    user.set('bob');
    add('late');
    await pass();
    expect([(await result).status, items()]).toEqual(['cancelled', ['b', 'late']]);
    expect(held()).toEqual({ ada: ['a', 'sure'], bob: ['b', 'late'] });
  });

  it('keeps users apart when it changes again and again during a read', async () => {
    const { user, add, items, held } = start('ada');
    for (const [item, next] of [
      ['a1', 'bob'],
      ['b1', 'ada'],
      ['a2', 'bob'],
    ]) {
      add(item);
      user.set(next);
      await flush();
    }
    await pass();
    expect([items(), held()]).toEqual([['b', 'b1'], { ada: ['a', 'a1', 'a2'], bob: ['b', 'b1'] }]);
  });

  it('touches nothing while undefined, and then joins what a guest did to the user’s', async () => {
    const { user, saved, add, items, held, storage, store } = start(undefined);
    const ready = jest.fn();
    void saved.whenReady().then(ready);
    add('guest');
    const run = optimistically(() => add('maybe'));
    void saved.flush();
    await pass();
    expect([storage.calls, saved.ready(), ready.mock.calls]).toEqual([[], false, []]);
    expect(getSnapshot(store).parts).toEqual({});

    user.set('ada');
    await pass();
    expect([items(), held()['ada']]).toEqual([
      ['a', 'guest', 'maybe'],
      ['a', 'guest'],
    ]);
    await run.fail();
    expect([items(), ready.mock.calls.length]).toEqual([['a', 'guest'], 1]);
  });

  it('empties the state when it becomes undefined', async () => {
    const { user, saved, add, items, held } = start('ada');
    await pass();
    add('unsaved');
    user.set(undefined);
    await pass();
    expect([items(), saved.ready(), held()['ada']]).toEqual([[], false, ['a', 'unsaved']]);
  });

  it('is needless for one user after another: each persist keeps to its own key', async () => {
    setUp();
    const { storage, held } = newStorage(slow, { ada: ['a'], bob: ['b'] });
    const notes = box('notes', empty);
    for (const [key, wait] of [
      ['ada', 1000],
      ['bob', 0],
      ['ada', 0],
    ] as const) {
      const scope = inScope(() => persist(notes, { storage, key }));
      await pass(wait);
      notes.edit((s) => void s.items.push(`${key} ${wait}`));
      scope.destroy();
      stateOf(notes).reset();
    }
    await pass();
    expect(held()).toEqual({ ada: ['a', 'ada 1000', 'ada 0'], bob: ['b', 'bob 0'] });
    expect(notes.state()).toEqual(empty);
  });
});

describe('a key that is a function', () => {
  it('works in a plain class, and ends with its injector', async () => {
    setUp();
    const user = signal('ada');
    const { storage, held } = newStorage(false, { ada: ['a'], bob: ['b'] });
    const notes = inContext(() => stateful({ items: [] as string[] }, 'notes'));
    const injector = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    persist(notes, { storage, key: user, injector });
    user.set('bob');
    TestBed.tick();
    notes.items = [...notes.items, 'c'];
    injector.destroy();
    user.set('ada');
    await pass();
    expect([notes.items, held()]).toEqual([['b', 'c'], { ada: ['a'], bob: ['b', 'c'] }]);
  });

  it('is an error while it throws or gives no key, and recovers', async () => {
    const { errors } = setUp();
    const user = signal<{ id: string } | undefined>(undefined);
    const { storage } = newStorage(false, { ada: ['a'] });
    const { saved, items } = open({ storage, key: () => user()!.id });
    user.set({ id: '' });
    await pass();
    expect([errors.map(({ code }) => code), storage.calls]).toEqual([
      ['BAD_OPTION', 'BAD_OPTION'],
      [],
    ]);
    user.set({ id: 'ada' });
    await pass();
    expect([items(), saved.error()]).toEqual([['a'], undefined]);
  });

  it('gets the part of a snapshot that waits for it', async () => {
    const { store } = setUp();
    const user = signal('ada');
    const { storage, held } = newStorage(false, { ada: ['a'] });
    open({ storage, key: user });
    restoreSnapshot(store, { ioc: 1, parts: { bob: { version: 1, state: { items: ['file'] } } } });
    user.set('bob');
    await pass();
    expect(held()).toEqual({ ada: ['a'], bob: ['file'] });
  });

  it('keeps users apart on the server too', async () => {
    setUp({ provide: PLATFORM_ID, useValue: 'server' });
    const user = signal('ada');
    const { saved, add, items } = open({ key: user });
    add('a');
    user.set('bob');
    await saved.whenReady();
    expect([items(), localStorage.length]).toEqual([[], 0]);
  });
});

describe('a sign-out', () => {
  function start(keep: string[] = []) {
    const app = setUp(
      provideIocState({ plugins: [resetOn('out', { keep }), transferState(['lazy', 'theme'])] }),
    );
    const auth = box('auth', { id: undefined as string | undefined });
    auth.edit({ id: 'ada' });
    return { ...app, auth, signOut: () => auth.edit({ id: undefined }, 'out') };
  }

  it('removes the copy, saves neither itself nor what was unsaved, and saves the next user', async () => {
    const { signOut, errors } = start();
    const { add, items } = open({});
    add('saved');
    await pass();
    add('unsaved');
    signOut();
    await pass();
    expect([items(), localStorage.getItem(KEY)]).toEqual([[], null]);
    add('next');
    await pass();
    expect([JSON.parse(localStorage[KEY]).state.items, errors]).toEqual([['next'], []]);
  });

  it('removes an older release’s text under a key of the app’s own', () => {
    localStorage['mine'] = stored({ items: ['old'] });
    const { signOut } = start();
    const { items } = open({ key: 'mine' });
    signOut();
    expect([items(), localStorage.getItem('mine')]).toEqual([[], null]);
  });

  it.each([false, true])(
    'empties a storage of the user’s own, also of a key that it changes (slow: %s)',
    async (slow) => {
      const { auth, signOut, errors } = start();
      const { storage, held } = newStorage(slow, { ada: ['a'], 'ada:backup': [], bob: ['b'] });
      const { add } = open({ storage, key: auth.signal('id'), onReset: 'remove' });
      await pass();
      add('being saved');
      await pass(160);
      add('unsaved');
      signOut();
      await pass();
      expect([held(), errors]).toEqual([{ bob: ['b'] }, []]);
    },
  );

  it('reaches the copy of a service that has ended, and drops its last write', async () => {
    const { signOut } = start();
    const { storage, held } = newStorage(true, { [KEY]: ['a'], [BACKUP]: [] });
    const notes = box('notes', empty);
    const scope = inScope(() => persist(notes, { storage, onReset: 'remove' }));
    await pass();
    notes.edit({ n: 1 });
    scope.destroy();
    signOut();
    await pass();
    expect([held(), storage.writes]).toEqual([{}, 0]);
  });

  it.each([false, true])('keeps a user’s copy for their return (slow: %s)', async (slow) => {
    const { auth, signOut } = start();
    const { storage, held } = newStorage(slow, { ada: ['a'] });
    const { add, items } = open({ storage, key: auth.signal('id'), onReset: 'keep' });
    await pass();
    add('unsaved');
    signOut();
    await pass();
    expect([items(), held()]).toEqual([[], { ada: ['a', 'unsaved'] }]);
    auth.edit({ id: 'ada' });
    await pass();
    expect(items()).toEqual(['a', 'unsaved']);
  });

  it('neither reads nor writes a kept copy while its key stays', async () => {
    localStorage[KEY] = stored({ items: ['old'] });
    const { signOut, store } = start();
    const { add, items, saved } = open({ onReset: 'keep' });
    signOut();
    add('next');
    window.dispatchEvent(new StorageEvent('storage', { key: KEY, newValue: '' }));
    await pass();
    expect([items(), saved.ready(), getSnapshot(store).parts]).toEqual([['next'], true, {}]);
    expect(JSON.parse(localStorage[KEY])).toMatchObject({
      state: { items: ['old'] },
      reset: { name: 'notes', on: 'keep', epoch: 0 },
    });
  });

  it.each(['notes', KEY])('spares what keep names as %s', async (name) => {
    const { signOut } = start([name]);
    const { add, items } = open({});
    add('unsaved');
    signOut();
    add('next');
    await pass();
    expect([items(), JSON.parse(localStorage[KEY]).state.items]).toEqual(
      Array(2).fill(['unsaved', 'next']),
    );
  });

  it('in another tab is carried out before a write, and the next user’s copy is loaded', async () => {
    start();
    const { add, items } = open({});
    add('unsaved');
    const reset = { name: 'notes', on: 'remove', epoch: 5 };
    const text = JSON.stringify({ ioc: 1, version: 1, state: { items: ['next'] }, reset });
    localStorage['ngx-ioc-state:reset'] = JSON.stringify({ epoch: 5, keep: [], swept: true });
    localStorage[KEY] = text;
    await pass();
    expect([items(), localStorage[KEY]]).toEqual([['next'], text]);
  });

  it.each([[['next']], [[]]])(
    'is not undone by a tab that writes unawares over %j',
    async (next) => {
      const { signOut } = start();
      const { add, items } = open({});
      add('old');
      await pass();
      const old = localStorage[KEY];
      signOut();
      next.forEach(add);
      await pass();
      localStorage[KEY] = old;
      window.dispatchEvent(new StorageEvent('storage', { key: KEY, newValue: old }));
      await pass();
      expect([items(), JSON.parse(localStorage[KEY]).state.items]).toEqual(Array(2).fill(next));
    },
  );

  it('drops a last write that has hung for longer than the timeout', async () => {
    const { signOut } = start();
    const { storage, held } = newStorage(false);
    const notes = box('notes', empty);
    const scope = inScope(() => persist(notes, { storage, onReset: 'remove' }));
    const answer = storage.hold('get');
    notes.edit({ items: ['old'] });
    scope.destroy();
    await pass(20_000);
    signOut();
    answer();
    await pass();
    expect(held()).toEqual({});
  });

  it('drops the snapshot parts and the transferred states that wait', () => {
    const { signOut, store } = start(['theme']);
    const part = { version: 1, state: { items: ['old'] } };
    restoreSnapshot(store, { ioc: 1, parts: { [KEY]: part, 'ioc:theme': part } });
    for (const name of ['lazy', 'theme']) {
      TestBed.inject(TransferState).set(makeStateKey<object>(`ioc:${name}`), { n: 1 });
    }
    signOut();
    expect(Object.keys(getSnapshot(store).parts)).toEqual(['ioc:theme']);
    expect(['lazy', 'theme'].map((name) => box(name, { n: 0 }).state().n)).toEqual([0, 1]);
  });

  it.each<Options>([
    { key: () => 'ada' },
    { storage: new MemoryStorage() },
    { onReset: 'drop' as never },
  ])('needs onReset to be chosen (%#)', (options) => {
    start();
    expect(thrownBy(() => open(options)).message).toContain(
      'BAD_OPTION: persist "notes" needs onReset',
    );
  });
});
