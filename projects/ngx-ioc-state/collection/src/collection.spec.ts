import { computed } from '@angular/core';
import fc from 'fast-check';
import { collection, CollectionOptions, RowId } from 'ngx-ioc-state/collection';
import { stateful } from 'ngx-ioc-state/plain';
import { types } from 'node:util';
import { countSurvivors } from '../../test/gc';
import { box, collect, inContext, inProduction, setUp, thrownBy } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

interface Row {
  id: RowId;
  n: number;
}

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));

const rowsOf = (...ids: RowId[]): Row[] => ids.map((id) => ({ id, n: 0 }));

function make(ids: RowId[], options?: CollectionOptions<Row>) {
  const service = box('a', { rows: rowsOf(...ids), other: [] as number[] });
  const rows = collection(service, 'rows', options);
  return { service, rows, ids: () => service.state().rows.map(({ id }) => id) };
}

describe('a collection', () => {
  it('gives each awkward id its own row, and undefined for a missing one', () => {
    const awkward = [0, '', '__proto__', 'toString', 1, '1'];
    const { rows } = make([]);
    expect(awkward.map(rows.get)).toEqual(awkward.map(() => undefined));
    rows.add(awkward.map((id, n) => ({ id, n })));
    expect(awkward.map((id) => rows.get(id)!.n)).toEqual([0, 1, 2, 3, 4, 5]);
    expect([rows.get('0'), rows.get('constructor')]).toEqual([undefined, undefined]);
  });

  it('keeps a row in place when its id changes, and lets ids swap', () => {
    const { rows, ids } = make([0, 1, 2]);
    const [old, renamed] = [collect(rows.listen(1)), collect(rows.listen('1'))];
    rows.update(1, { id: '1' });
    expect([old, renamed]).toEqual([
      [{ id: 1, n: 0 }, undefined],
      [undefined, { id: '1', n: 0 }],
    ]);
    rows.update(
      ({ id }) => id !== '1',
      (row) => void (row.id = 2 - Number(row.id)),
    );
    expect(ids()).toEqual([2, '1', 0]);
  });

  it('keeps positions and the other rows’ identity on an update; `sort` orders only `all`', () => {
    const { service, rows, ids } = make([1, 2, 3], { sort: (a, b) => a.n - b.n });
    const before = service.state().rows;
    rows.update(1, { n: 5 });
    expect([ids(), rows.all().map(({ id }) => id)]).toEqual([
      [1, 2, 3],
      [2, 3, 1],
    ]);
    expect(rows.get(2)).toBe(before[1]);
  });

  it('changes nothing for a missing id or an equal value', () => {
    const { service, rows } = make([1]);
    const before = service.state();
    rows.update(9, { n: 1 });
    rows.update(1, { n: 0 });
    rows.upsert({ id: 1, n: 0 });
    rows.remove(9);
    rows.move(9, 0);
    rows.add([]);
    expect(service.state()).toBe(before);
  });

  it('merges on upsert, and takes a custom id', () => {
    const books = collection(
      box('a', {
        books: [
          { isbn: 'x', title: 'Old', year: 1 } as { isbn: string; title: string; year?: number },
        ],
      }),
      'books',
      {
        id: (book) => book.isbn,
      },
    );
    books.upsert([
      { isbn: 'x', title: 'New' },
      { isbn: 'y', title: 'Y' },
    ]);
    expect(books.all()).toEqual([
      { isbn: 'x', title: 'New', year: 1 },
      { isbn: 'y', title: 'Y' },
    ]);
  });

  it('announces each write by key and verb, with no function in the payload', () => {
    const { service, rows } = make([1]);
    rows.update(1, { n: 1 });
    rows.remove(() => false);
    service.edit(() => rows.add(rowsOf(2)), 'outer');
    expect(app.bus).toEqual([
      { type: 'a.rows.update', payload: [1, { n: 1 }] },
      { type: 'a.rows.remove', payload: undefined },
      { type: 'outer', payload: undefined },
    ]);
  });

  it('wakes only the changed row’s readers and the list’s, however the array is changed', () => {
    const all = Array.from({ length: 1000 }, (_, i) => i);
    const { service, rows } = make(all);
    let woken: unknown[] = [];
    const readers = all.map((id) => computed(() => (woken.push(`get ${id}`), rows.get(id))));
    all.forEach((id) => rows.listen(id).subscribe(() => woken.push(`listen ${id}`)));
    service.listen('rows').subscribe(() => woken.push('list'));
    const wokenBy = (change: () => void) => {
      woken = [];
      change();
      readers.forEach((read) => read());
      return woken;
    };
    wokenBy(() => undefined);
    expect(wokenBy(() => rows.update(5, { n: 1 }))).toEqual(['list', 'listen 5', 'get 5']);
    expect(wokenBy(() => service.edit((draft) => void draft.rows[7].n++))).toEqual([
      'list',
      'listen 7',
      'get 7',
    ]);
    expect(wokenBy(() => service.edit((draft) => void draft.rows.shift()))).toEqual([
      'list',
      'listen 0',
      'get 0',
    ]);
    expect(wokenBy(() => rows.move(1, 900))).toEqual(['list']);
  });

  it('makes a bulk write one notification, with no proxies', () => {
    const { service, rows } = make([1, 2, 3]);
    const lists = collect(service.listen('rows'));
    rows.update((row) => !types.isProxy(row), { n: 1 });
    expect(lists.map((list) => list.map(({ n }) => n))).toEqual([
      [0, 0, 0],
      [1, 1, 1],
    ]);
  });

  it('mixes with drafts in one mutation, without touching the earlier state', () =>
    inProduction(() => {
      const { service, rows } = make([1, 2, 3]);
      const before = service.state().rows;
      const added = { id: 4, n: 0 };
      service.edit((draft) => {
        const third = draft.rows[2];
        rows.remove(1);
        rows.add(added);
        rows.update(4, (row) => void row.n++);
        rows.update(3, { n: 10 });
        third.n++;
        draft.rows[0].n = rows.get(3)!.n;
      });
      expect(rows.all()).toEqual([
        { id: 2, n: 11 },
        { id: 3, n: 11 },
        { id: 4, n: 1 },
      ]);
      expect([before, added.n]).toEqual([rowsOf(1, 2, 3), 0]);
    }));

  it('is replayed on a rollback, on a plain class too', async () => {
    class Todos {
      list = rowsOf(1, 2);
      private readonly store = stateful(this, 'todos');
      readonly rows = collection(this, 'list');
      bump(id: RowId) {
        this.rows.update(id, (row) => void row.n++);
      }
    }
    const todos = inContext(() => new Todos());
    const run = optimistically(() => todos.rows.remove(1));
    todos.bump(2);
    await run.fail();
    expect(todos.list).toEqual([
      { id: 1, n: 0 },
      { id: 2, n: 1 },
    ]);
    expect(app.types()).toContain('todos.bump');
  });

  it.each<[string, (rows: ReturnType<typeof make>['rows']) => void, RegExp]>([
    ['adding a taken id', (rows) => rows.add(rowsOf(3, 1)), /DUPLICATE_ID: id 1 in "a.rows"/],
    ['adding one id twice', (rows) => rows.add(rowsOf('x', 'x')), /DUPLICATE_ID: id "x"/],
    ['setting one id twice', (rows) => rows.set(rowsOf(5, 5)), /DUPLICATE_ID: id 5/],
    [
      'renaming to a taken id',
      (rows) => rows.update(1, (row) => void (row.id = 2)),
      /DUPLICATE_ID: id 2/,
    ],
    [
      'a row with no id',
      (rows) => rows.upsert([{ id: 1, n: 1 }, { n: 1 } as Row]),
      /MISSING_ID.*"a.rows"/,
    ],
    ['a null row', (rows) => rows.set([null as any]), /MISSING_ID/],
    ['removing an id', (rows) => rows.update(1, { id: undefined }), /MISSING_ID/],
    ['rows that are no array', (rows) => rows.set({} as any), /NOT_AN_ARRAY/],
    ['an index that is no integer', (rows) => rows.move(1, NaN), /BAD_OPTION.*NaN/],
    ['an async update', (rows) => rows.update(1, async (row) => void row.n++), /ASYNC_MUTATION/],
  ])('refuses %s, and changes nothing', (_, write, message) => {
    const { service, rows } = make([1, 2]);
    const before = service.state();
    expect(thrownBy(() => write(rows)).message).toMatch(message);
    expect(service.state()).toBe(before);
    expect([rows.get(1), rows.get(2), rows.get(5)]).toEqual([...rowsOf(1, 2), undefined]);
  });

  it('refuses bad defaults, but starts on bad rows that came later, as stored ones do', () => {
    expect(thrownBy(() => make([1, 1])).code).toBe('DUPLICATE_ID');
    for (const stored of [rowsOf(1, 1), null]) {
      const service = box('a', { rows: rowsOf() }, { scoped: true });
      service.edit({ rows: stored! });
      const rows = collection(service, 'rows');
      expect([rows.all(), rows.get(1)]).toEqual([stored ?? [], stored?.[0]]);
      rows.set(rowsOf(2));
      expect(rows.all()).toEqual(rowsOf(2));
    }
  });

  it('tells each row of its update when several share a commit, or one is taken back', () => {
    const { rows } = make([1, 2]);
    const heard = [1, 2].map((id) => collect(rows.listen(id)));
    app.store.transaction(() => [1, 2].forEach((id) => rows.update(id, { n: 1 })));
    const refused = () => (rows.update(1, { n: 9 }), rows.add(rowsOf(2)));
    expect(thrownBy(() => app.store.transaction(refused)).code).toBe('DUPLICATE_ID');
    rows.update(2, { n: 2 });
    expect(heard.map((values) => values.map((row) => row!.n))).toEqual([
      [0, 1],
      [0, 1, 2],
    ]);
    expect(rows.get(1)!.n).toBe(1);
  });

  it('warns of a callback that returns a row instead of editing it, and of no other', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const { rows } = make([1]);
    rows.update(1, (row) => Object.assign(row, { n: 0 }));
    rows.update(1, (row) => ({ n: row.n++ }));
    rows.update(1, (row) => ({ ...row, n: 9 }));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/update of "a.rows" returned/)]]);
    warn.mockRestore();
  });

  it('warns when rows that were set may carry a failed change', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const { rows } = make([1]);
    const run = optimistically(() => rows.add(rowsOf(2)));
    rows.set(rows.all().toReversed());
    await run.fail();
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"a.rows.set" set "rows"/)]]);
    warn.mockRestore();
  });

  it('refuses a key that is not an array', () => {
    expect(thrownBy(() => collection(box('a', { rows: null }) as any, 'rows')).message).toMatch(
      /NOT_AN_ARRAY: "a.rows"/,
    );
  });

  it('keeps no removed row alive', async () => {
    const { service, rows } = make([]);
    const refs = (() => {
      const list = rowsOf(1, 2, 3);
      service.edit((draft) => void (draft.rows = list));
      computed(() => rows.get(1))();
      rows.listen(2).subscribe().unsubscribe();
      return list.map((row) => new WeakRef(row));
    })();
    service.edit((draft) => void (draft.rows = []));
    expect(await countSurvivors(refs)).toBe(0);
  });
});

it('behaves like a plain array for any sequence of writes', () => {
  const IDS = [0, 1, 2, 3, '1', '', '__proto__'];
  const id = fc.constantFrom<RowId>(...IDS);
  const write = fc.record({
    verb: fc.constantFrom(
      'set',
      'add',
      'upsert',
      'update',
      'edit',
      'rename',
      'remove',
      'removeOdd',
      'move',
      'reverse',
    ),
    id,
    batch: fc.array(fc.record({ id, n: fc.nat(3) }, { noNullPrototype: true }), { maxLength: 3 }),
    n: fc.integer({ min: -1, max: 5 }),
    amongDrafts: fc.boolean(),
  });

  fc.assert(
    fc.property(fc.array(write, { maxLength: 20, size: 'max' }), (writes) => {
      setUp();
      const { service, rows } = make([0, 1]);
      const heard = IDS.map((each) => collect(rows.listen(each)));
      const readers = IDS.map((each) => computed(() => rows.get(each)));
      let model = rowsOf(0, 1);

      for (const { verb, id, batch, n, amongDrafts } of writes) {
        const patch = (change: Partial<Row>) =>
          model.map((row) => (row.id === id ? { ...row, ...change } : row));
        const others = model.filter((row) => row.id !== id);
        const merged = new Map([...model, ...batch].map((row) => [row.id, row]));
        const cases: Record<string, [() => void, Row[]]> = {
          set: [() => rows.set(batch), batch],
          add: [() => rows.add(batch), [...model, ...batch]],
          upsert: [() => rows.upsert(batch), [...merged.values()]],
          update: [() => rows.update(id, { n }), patch({ n })],
          edit: [() => rows.update(id, (row) => void (row.n = n)), patch({ n })],
          rename: [() => rows.update(id, { id: n }), patch({ id: n })],
          remove: [() => rows.remove(id), others],
          removeOdd: [
            () => rows.remove((row) => row.n % 2 !== 0),
            model.filter((row) => row.n % 2 === 0),
          ],
          move: [
            () => rows.move(id, n),
            others.toSpliced(Math.max(n, 0), 0, ...model.filter((row) => row.id === id)),
          ],
          reverse: [() => service.edit((draft) => void draft.rows.reverse()), model.toReversed()],
        };
        const [direct, expected] = cases[verb];
        const run = amongDrafts
          ? () => service.edit((draft) => (draft.other.push(1), direct()))
          : direct;
        if (new Set(expected.map((row) => row.id)).size < expected.length) {
          expect(thrownBy(run).code).toBe('DUPLICATE_ID');
        } else {
          run();
          model = expected;
        }

        const byId = IDS.map((each) => model.find((row) => row.id === each));
        expect(rows.all()).toEqual(model);
        expect([
          IDS.map(rows.get),
          readers.map((read) => read()),
          heard.map((values) => values.at(-1)),
        ]).toEqual([byId, byId, byId]);
      }
    }),
    { numRuns: 200 },
  );
});
