import { computed } from '@angular/core';
import { action, OnMutation, receive, stateOf } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { persist } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { MemoryStorage, stored } from '../../persist/test/kit';
import { countSurvivors } from '../../test/gc';
import {
  Box,
  box,
  collect,
  deferred,
  flush,
  inContext,
  inScope,
  setUp,
  thrownBy,
} from '../../test/kit';
import { startRun, Todo, Todos } from '../../test/server';

let app: ReturnType<typeof setUp>;
let todos: Todos;
const rows = () => todos.state().rows;
const tick = (id: number) => () => todos.list.update(id, { done: true });
const set =
  (...list: Todo[]) =>
  () =>
    todos.list.set(list);

beforeEach(() => {
  app = setUp();
  todos = inContext(() => new Todos([{ id: 1 }, { id: 2 }]));
});
afterEach(() => jest.restoreAllMocks());

describe('a list that was asked for earlier', () => {
  it.each(['before', 'after'])(
    'keeps a tick when it arrives %s the save succeeds',
    async (when) => {
      const load = startRun();
      const save = startRun(tick(1));
      const ticks = collect(todos.listen((state) => state.rows[0].done));
      if (when === 'after') await save.succeed();
      load.receive(set({ id: 1, done: false, title: 'new' }, { id: 3 }));
      await Promise.all([load.succeed(), save.succeed()]);
      expect([rows(), ticks]).toEqual([[{ id: 1, done: true, title: 'new' }, { id: 3 }], [true]]);
    },
  );

  it('shows once the change above it has failed', async () => {
    const save = startRun(() => todos.list.update(1, { title: 'mine' }));
    startRun().receive(set({ id: 1, title: 'theirs' }));
    expect(rows()).toEqual([{ id: 1, title: 'mine' }]);
    await save.fail();
    expect(rows()).toEqual([{ id: 1, title: 'theirs' }]);
  });

  it.each([
    ['a push', (change: () => void) => receive(todos, change)],
    ['a later read', (change: () => void) => startRun().receive(change)],
    ['a save', (change: () => void) => startRun(tick(1)).receive(change)],
  ])('does not bring back a row that %s deleted', (_, deliver) => {
    const load = startRun();
    deliver(() => todos.list.remove(2));
    load.receive(set({ id: 1 }, { id: 2 }, { id: 3 }));
    expect(rows().map(({ id }) => id)).toEqual([1, 3]);
  });

  it('gives way to one that was asked for later, whichever arrives first', () => {
    const [first, second, third] = [startRun(), startRun(), startRun()];
    second.receive(set({ id: 2 }));
    first.receive(set({ id: 1 }));
    expect(rows()).toEqual([{ id: 2 }]);
    third.receive(set({ id: 3 }));
    expect(rows()).toEqual([{ id: 3 }]);
  });

  it('holds only what happened since it last received', async () => {
    const poll = startRun();
    await startRun(tick(1)).succeed();
    poll.receive(set({ id: 1, done: false }));
    expect(rows()).toEqual([{ id: 1, done: true }]);
    poll.receive(set({ id: 1, done: false }));
    expect(rows()).toEqual([{ id: 1, done: false }]);
  });

  it('holds the newest 1,000 pushes', () => {
    const load = startRun();
    for (let id = 0; id <= 1000; id++) receive(todos, () => todos.list.upsert({ id, done: true }));
    load.receive(set({ id: 0 }, { id: 1 }));
    expect([todos.list.get(0), todos.list.get(1)]).toEqual([{ id: 0 }, { id: 1, done: true }]);
  });

  it('still holds a confirmed change after more edits than the journal keeps', async () => {
    const load = startRun();
    await startRun(tick(1)).succeed();
    for (let likes = 1; likes <= 6000; likes++) todos.list.update(2, { likes });
    load.receive(() => todos.list.upsert({ id: 1, done: false, title: 'new' }));
    expect(rows()).toEqual([
      { id: 1, done: true, title: 'new' },
      { id: 2, likes: 6000 },
    ]);
  });
});

describe('a held change', () => {
  it('reaches a row that was not loaded before', () => {
    startRun(() => todos.list.update((row) => row.author === 'ann', { done: true }));
    receive(todos, () => todos.list.add({ id: 3, author: 'ann' }));
    expect(todos.list.get(3)).toEqual({ id: 3, author: 'ann', done: true });
  });

  it('is not seen inside the callback, and counts once', async () => {
    todos.list.update(1, { likes: 5 });
    const like = () => todos.list.update(1, (row) => void row.likes!++);
    const [first, second] = [startRun(like), startRun(like)];
    const seen = new Set();
    receive(todos, () => (seen.add(todos.list.get(1)!.likes), like()));
    expect(rows()[0].likes).toBe(8);
    await first.fail();
    expect(rows()[0].likes).toBe(7);
    await second.fail();
    expect([rows()[0].likes, [...seen]]).toEqual([6, [5]]);
  });

  it('leaves ordinary changes in their order', async () => {
    const save = startRun(tick(1));
    stateOf(todos).mutate({ busy: true });
    receive(todos, () => (set({ id: 1 })(), stateOf(todos).mutate({ busy: false })));
    expect(todos.state()).toEqual({ rows: [{ id: 1, done: true }], busy: false });
    await save.fail();
    expect(todos.state()).toEqual({ rows: [{ id: 1 }], busy: false });
  });

  it('stays beneath a later edit of the same place', () => {
    startRun(() => todos.list.add({ id: 9, title: 'first' }));
    todos.list.update(9, { title: 'edited' });
    receive(todos, () => todos.list.upsert({ id: 3 }));
    expect(rows()).toEqual([{ id: 1 }, { id: 2 }, { id: 3 }, { id: 9, title: 'edited' }]);
  });

  it.each([
    ['a collection', () => todos.list.add([{ id: 3 }, { id: 4 }])],
    ['the draft', () => todos.edit((draft) => draft.rows.push({ id: 3 }, { id: 4 }))],
  ])('that adds through %s passes over a row which the server has', (_, add) => {
    startRun(add);
    receive(todos, set({ id: 3, title: 'stored' }));
    expect([rows(), app.errors]).toEqual([[{ id: 3, title: 'stored' }, { id: 4 }], []]);
  });

  it('whose row got its real id is not doubled by an older list', async () => {
    const load = startRun();
    const save = startRun(() => todos.list.add({ id: -1 }));
    save.receive(() => todos.list.update(-1, { id: 3 }));
    await save.succeed();
    load.receive(set({ id: 1 }, { id: 3 }));
    expect([rows(), app.errors]).toEqual([[{ id: 1 }, { id: 3 }], []]);
  });

  it('that throws on the answer is reported, and the answer stands', () => {
    startRun(() => todos.edit((draft) => (draft.rows[1].done = true)));
    receive(todos, set({ id: 1 }));
    expect([rows(), app.errors.map(({ code }) => code)]).toEqual([[{ id: 1 }], ['REPLAY_FAILED']]);
  });

  it('is not a run’s own, whose answer stays if the run then fails', async () => {
    const save = startRun(() => todos.list.update(1, { title: 'typed', done: true }));
    save.receive(() => todos.list.update(1, { title: 'Typed' }));
    expect(rows()[0]).toEqual({ id: 1, title: 'Typed', done: true });
    await save.fail();
    expect(rows()[0]).toEqual({ id: 1, title: 'Typed' });
  });

  it('in another service is applied again if it read what arrived', () => {
    const totals = box('totals', { n: 0 });
    startRun(() => totals.edit((draft) => void (draft.n = rows().length)));
    receive(todos, set({ id: 1 }, { id: 2 }, { id: 3 }));
    expect(totals.state().n).toBe(3);
  });
});

describe('receiving', () => {
  it('is one change, announced once, that wakes only the rows which differ', () => {
    startRun(tick(1));
    const [lists, first] = [collect(todos.listen('rows')), collect(todos.list.listen(1))];
    app.bus.length = 0;
    receive(todos, () => (set({ id: 1 }, { id: 2 })(), todos.list.add({ id: 3 })));
    expect([lists.length, first.length]).toEqual([2, 1]);
    expect(app.types()).toEqual(['todos.rows.set', 'todos.rows.add']);
  });

  it('does nothing once its run has ended, or its service', async () => {
    const [done, cancelled] = [startRun(), startRun()];
    await done.succeed();
    cancelled.cancel();
    const gone = inScope(() => new Box('gone', {}));
    gone.destroy();
    for (const run of [done, cancelled]) run.receive(set());
    receive(gone.value, set());
    expect(rows()).toHaveLength(2);
  });

  it.each([false, true])(
    'changes nothing if it throws or is refused (pending: %s)',
    async (pending) => {
      const beforeValueChange = () => JSON.parse('');
      const guarded = box('guarded', { n: 0 }, { plugins: [{ beforeValueChange }] });
      const save = pending ? startRun(tick(1)) : undefined;
      const before = rows();
      expect(() => receive(todos, () => (set()(), JSON.parse('')))).toThrow();
      expect(() => receive(todos, () => (set()(), guarded.edit({ n: 1 })))).toThrow();
      expect(rows()).toBe(before);
      await save?.fail();
      expect(rows()).toEqual([{ id: 1 }, { id: 2 }]);
    },
  );

  it('is taken back with a transaction around it', async () => {
    const save = startRun(tick(1));
    const work = () => (todos.list.add({ id: 7 }), receive(todos, set({ id: 5 })), JSON.parse(''));
    expect(() => app.store.transaction(work)).toThrow();
    await save.fail();
    expect(rows()).toEqual([{ id: 1 }, { id: 2 }]);
  });

  it('names each mistake in its use', async () => {
    const code = (work: () => unknown) => thrownBy(work).code;
    expect(code(() => todos.edit(() => receive(todos, set())))).toBe('RECEIVE_IN_MUTATION');
    expect(code(() => receive(todos, [] as never))).toBe('BAD_OPTION');
    expect(code(() => receive(todos, async () => set()()))).toBe('ASYNC_MUTATION');
    expect(code(() => receive({}, set()))).toBe('NO_STATE');
    startRun(() => receive(todos, set()));
    receive(todos, () => void startRun(set()));
    await flush();
    expect(app.errors.map((error) => error.code)).toEqual([
      'RECEIVE_IN_MUTATION',
      'OPTIMISTIC_IN_MUTATION',
    ]);
    expect(rows()).toHaveLength(2);
  });

  it('lets a reaction start an optimistic change of its own', async () => {
    let save!: ReturnType<typeof startRun>;
    class Reactor extends Box<object> {
      @OnMutation('todos.rows.set') react() {
        save = startRun(tick(3));
      }
    }
    inContext(() => new Reactor('reactor', {}));
    startRun(tick(1));
    receive(todos, set({ id: 3 }));
    expect(rows()).toEqual([{ id: 3, done: true }]);
    await save.fail();
    expect(rows()).toEqual([{ id: 3 }]);
  });

  it('is no undo step, and a baseline only if it changes a tracked key', () => {
    const history = inContext(() => undoable(todos, { keys: ['rows'] }));
    todos.list.remove(2);
    receive(todos, () => (set({ id: 1 })(), stateOf(todos).mutate({ busy: true })));
    expect(history.canUndo()).toBe(true);
    receive(todos, set({ id: 5 }));
    expect(history.canUndo()).toBe(false);
  });

  it('is saved, without the pending change above it', async () => {
    const storage = new MemoryStorage();
    const saved = inContext(() => persist(todos, { storage, key: 'ioc:notes', keys: ['rows'] }));
    startRun(() => todos.list.update(1, { title: 'mine' }));
    receive(todos, () => todos.list.update(1, { title: 'theirs' }));
    await saved.flush();
    expect(storage.state).toEqual({ rows: [{ id: 1, title: 'theirs' }, { id: 2 }] });
  });

  it('stays on top of a slow read of storage', async () => {
    const storage = new MemoryStorage(stored({ rows: [{ id: 7 }] }));
    const answer = storage.hold('get');
    const saved = inContext(() => persist(todos, { storage, key: 'ioc:notes' }));
    startRun(tick(7));
    receive(todos, () => todos.list.upsert({ id: 8 }));
    answer();
    await saved.whenReady();
    expect(rows()).toEqual([{ id: 7, done: true }, { id: 8 }]);
  });

  it('works in a plain class, whose assigned list does not hide the answer', async () => {
    class Plain {
      rows: Todo[] = [{ id: 1 }];
      calls = 0;
      tick(id: number) {
        this.rows = this.rows.map((row) => (row.id === id ? { ...row, done: true } : row));
      }
      hear(list: Todo[]) {
        this.calls++;
        receive(this, () => (this.rows = list));
        return this.rows.length;
      }
    }
    const plain = inContext(() => stateful(new Plain(), 'plain'));
    const save = startRun(() => plain.tick(1));
    expect(plain.hear([{ id: 1, title: 'new' }, { id: 2 }])).toBe(2);
    expect(plain.rows).toEqual([{ id: 1, title: 'new', done: true }, { id: 2 }]);
    expect(app.types().at(-1)).toBe('plain.hear');
    await save.fail();
    expect(stateOf(plain).get()).toEqual({ rows: [{ id: 1, title: 'new' }, { id: 2 }], calls: 1 });
  });

  it('is named, once, when a plain write after a wait erases a pending change', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const load = inContext(() =>
      action(todos, 'load', async (run, list: Todo[]) =>
        todos.list.set(await run.call(Promise.resolve(list))),
      ),
    );
    startRun(tick(1));
    await load([{ id: 1, done: true }]);
    expect(warn).not.toHaveBeenCalled();
    for (let i = 0; i < 2; i++) await (startRun(tick(1)), load([{ id: 1, done: false }]));
    expect(rows()).toEqual([{ id: 1, done: false }]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"load".*run\.receive/)]]);
  });
});

describe('while a change is pending', () => {
  it('edits to another service are not kept, nor earlier lists of the same one', async () => {
    const other = box('other', { value: {} });
    const total = computed(() => other.state().value);
    startRun(tick(1));
    const refs: WeakRef<object>[] = [];
    for (let likes = 0; likes < 200; likes++) {
      refs.push(new WeakRef(rows()), new WeakRef(total()));
      todos.edit((draft) => (draft.rows[1].likes = rows().length + likes));
      other.edit({ value: {} });
    }
    for (let i = 0; i < 100; i++) other.edit({ value: {} });
    app.bus.length = 0;
    // Of 400: the first and last value of each state.
    expect(await countSurvivors(refs)).toBeLessThanOrEqual(4);
  }, 30_000);

  it('a save runs each edit once more, and no earlier one again', async () => {
    const storage = new MemoryStorage();
    const saved = inContext(() => persist(todos, { storage, key: 'ioc:notes' }));
    const edit = jest.fn(
      (draft: { rows: Todo[] }) => (draft.rows[1].likes = (draft.rows[1].likes ?? 0) + 1),
    );
    startRun(tick(1));
    for (let i = 0; i < 300; i++) {
      if (i % 2) todos.edit(edit);
      else await startRun(() => todos.edit(edit)).succeed();
      await saved.flush();
    }
    expect(edit).toHaveBeenCalledTimes(600);
    expect(storage.state).toEqual({ rows: [{ id: 1 }, { id: 2, likes: 300 }], busy: false });
  });

  it('a write that only a replay makes is not lost, nor are the edits since', async () => {
    const log = box('log', { n: 0 });
    const save = startRun(tick(1));
    todos.edit((draft) => draft.rows[0].done || log.edit((inner) => void (inner.n += 1000)));
    for (let i = 0; i < 200; i++) log.edit((draft) => void draft.n++);
    await save.fail();
    expect(log.state().n).toBe(1200);
  });

  it('a long queue of changes ends in any order', async () => {
    const gates = Array.from({ length: 60 }, () => deferred());
    const like = inContext(() =>
      action(todos, 'like', (run, n: number) => run.call(gates[n].promise), {
        optimistic: () => todos.list.update(1, (row) => void (row.likes = (row.likes ?? 0) + 1)),
      }),
    );
    gates.forEach((_, n) => like(n));
    for (const [n, gate] of gates.entries()) {
      gate[n % 3 ? 'resolve' : 'reject']();
      await flush();
      expect(rows()[0].likes).toBe(60 - Math.floor(n / 3) - 1);
    }
  });
});
