import { provideLocationMocks } from '@angular/common/testing';
import { computed, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import fc from 'fast-check';
import { IocStore, stateOf } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { undoable } from 'ngx-ioc-state/history';
import { getSnapshot, persist } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { syncQueryParams } from 'ngx-ioc-state/router';
import { setUpMonitor } from '../devtools/test/monitor';
import { KEY, MemoryStorage, stored } from '../persist/test/kit';
import { box, collect, create, flush, setUp } from './kit';
import { optimistically } from './optimistic';

/** A scoped plain class with every feature on it. */
function open(storage = new MemoryStorage()) {
  class Notes {
    rows: { id: number; done?: boolean }[] = [];
    page = 1;
    private readonly self = stateful(this, 'notes', { scoped: true });
    private readonly store = inject(IocStore);
    readonly list = collection(this, 'rows');
    readonly history = undoable(this);
    readonly saved = persist(this, { storage, key: KEY });
    readonly stop = syncQueryParams(this, { keys: ['page'] });

    add(id: number) {
      this.list.add({ id });
    }
    addAndExport(id: number) {
      this.add(id);
      return getSnapshot(this.store).parts[KEY].state;
    }
  }
  const app = setUpMonitor({}, provideRouter([]), provideLocationMocks());
  const router = TestBed.inject(Router);
  const notes = create(Notes);
  router.initialNavigation();
  return {
    ...app,
    notes,
    ids: () => notes.rows.map(({ id }) => id),
    // Not whenStable, which would wait for a pending run.
    url: () => new Promise((resolve) => setTimeout(() => resolve(router.url))),
    savedIds: async () => {
      await notes.saved.flush();
      return ((storage.state as Notes | undefined)?.rows ?? []).map(({ id }) => id);
    },
  };
}

describe('features together', () => {
  it('join early and optimistic rows to a slow load, and undo around a failure', async () => {
    const storage = new MemoryStorage(stored({ rows: [{ id: 0 }], page: 4 }));
    const answer = storage.hold('get');
    const { notes, ids, savedIds, url, errors } = open(storage);
    const run = optimistically(() => notes.add(1));
    notes.add(2);
    answer();
    await notes.saved.whenReady();
    expect([ids(), await savedIds(), await url()]).toEqual([[0, 1, 2], [0, 2], '/?page=4']);

    notes.add(3);
    notes.history.undo();
    await run.fail();
    notes.history.redo();
    expect([ids(), await savedIds(), errors]).toEqual([[0, 2, 3], [0, 2, 3], []]);
  });

  it('let the URL follow undo, a rollback and time travel, and keep the history', async () => {
    const { notes, url, monitor } = open();
    await url();
    notes.add(1);
    notes.page = 2;
    const run = optimistically(() => (notes.page = 3));
    expect(await url()).toBe('/?page=3');
    await run.fail();
    expect(await url()).toBe('/?page=2');
    notes.history.undo();
    expect([await url(), notes.history.canRedo()]).toEqual(['/', true]);
    const lines = monitor.lines.length;
    monitor.jump('notes.rollback');
    expect([await url(), monitor.lines.length]).toEqual(['/?page=2', lines]);
  });

  it.each([false, true])(
    'keep what a service loaded if a failed optimistic change first injected it (slow: %s)',
    async (slow) => {
      setUp();
      const storage = new MemoryStorage(stored({ n: 5 }));
      const answer = slow ? storage.hold('get') : undefined;
      const run = optimistically(() => {
        const notes = box('notes', { n: 0 });
        persist(notes, { storage });
        notes.edit((draft) => void draft.n++);
      });
      answer?.();
      await flush();
      await run.fail();
      expect(TestBed.inject(IocStore).state()).toEqual({ notes: { n: 5 } });
    },
  );

  it('end quietly with the application, whatever is pending', async () => {
    const log = jest.spyOn(console, 'error');
    const storage = new MemoryStorage(stored({ rows: [{ id: 0 }] }));
    const answer = storage.hold('get');
    const { notes, url, errors } = open(storage);
    await url();
    optimistically(() => notes.add(1));
    notes.page = 2;
    TestBed.resetTestingModule();
    answer();
    await url();
    expect([errors, log.mock.calls]).toEqual([[], []]);
    expect(storage.state).toEqual({ rows: [{ id: 0 }], page: 2 });
    log.mockRestore();
  });

  it('keep an optimistic change out of a snapshot that a plain method takes', () => {
    const { notes, ids, types } = open();
    optimistically(() => notes.add(1));
    expect(notes.addAndExport(2)).toEqual({ rows: [{ id: 2 }], page: 1 });
    expect(ids()).toEqual([1, 2]);
    expect(types().slice(-2)).toEqual(['notes.addAndExport', 'notes.add']);
  });

  it.each([
    ['fail', 'notes.page', []],
    ['fail', 'notes.add', []],
    ['succeed', 'notes.page', [1]],
    ['succeed', 'notes.add', [1]],
  ] as const)('save only what is real when runs %s on a visit to %s', async (end, type, real) => {
    const { notes, savedIds, monitor } = open();
    notes.page = 2;
    const run = optimistically(() => notes.add(1));
    stateOf(notes).mutate({ page: 3 });
    monitor.jump(type);
    expect(await savedIds()).toEqual([]);
    await run[end]();
    expect(await savedIds()).toEqual(real);
  });

  it('never save or show what they should not, in any order', () => {
    const command = fc.constantFrom(
      ...(['add', 'hope', 'hope', 'fail', 'succeed', 'finish', 'remove', 'undo', 'redo'] as const),
    );
    return fc.assert(
      fc.asyncProperty(fc.array(command, { maxLength: 20, size: 'max' }), async (commands) => {
        const { notes, ids, savedIds, errors } = open();
        const pending: [number, ReturnType<typeof optimistically>][] = [];
        const failed: number[] = [];
        const signals = commands.map((_, id) => computed(() => notes.list.get(id)));
        const heard = commands.map((_, id) => collect(notes.list.listen(id)));

        for (const [n, step] of commands.entries()) {
          const target = ids()[n % notes.rows.length] ?? 0;
          if (step === 'add') notes.add(n);
          else if (step === 'hope') pending.push([n, optimistically(() => notes.add(n))]);
          else if (step === 'finish') notes.list.update(target, { done: true });
          else if (step === 'remove') notes.list.remove(target);
          else if (step === 'undo' || step === 'redo') notes.history[step]();
          else if (pending.length) {
            const [[id, run]] = pending.splice(n % pending.length, 1);
            await run[step]();
            if (step === 'fail') failed.push(id);
          }
          await flush();
          expect(ids().filter((id) => failed.includes(id))).toEqual([]);
          expect(await savedIds()).toEqual(ids().filter((id) => !pending.some(([p]) => p === id)));
          const rows = commands.map((_, id) => notes.rows.find((row) => row.id === id));
          expect(signals.map((row) => row())).toEqual(rows);
          expect(heard.map((values) => values.at(-1))).toEqual(rows);
        }
        expect(errors).toEqual([]);
      }),
      { numRuns: 60 },
    );
  }, 30_000);
});
