import { receive } from 'ngx-ioc-state';
import { collection, CollectionOptions } from 'ngx-ioc-state/collection';
import { undoable } from 'ngx-ioc-state/history';
import { box, collect, setUp, thrownBy } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

interface Row {
  id: number;
  n?: number;
}

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));

const rowsOf = (...ids: number[]): Row[] => ids.map((id) => ({ id, n: 0 }));

function make(options?: CollectionOptions<Row>) {
  const service = box('a', { rows: rowsOf(1, 2, 3), edits: 0 });
  return { service, rows: collection(service, 'rows', options) };
}

describe('ids', () => {
  it('stays the same array until an id or the order changes, and follows `sort`', () => {
    const { rows } = make({ sort: (a, b) => a.n! - b.n! });
    const before = rows.ids();
    rows.update(3, { n: 1 });
    expect(rows.ids()).toBe(before);
    rows.update(1, { n: 2 });
    expect([before, rows.ids()]).toEqual([
      [1, 2, 3],
      [2, 3, 1],
    ]);
  });
});

describe.each([false, true])('among drafts: %s', (amongDrafts) => {
  function after(write: (rows: ReturnType<typeof make>['rows']) => void) {
    const { service, rows } = make();
    if (amongDrafts) service.edit((draft) => (draft.edits++, write(rows)));
    else write(rows);
    expect(rows.ids().map(rows.get)).toEqual(rows.all());
    return rows;
  }

  it.each([
    [-1, [8, 9, 1, 2, 3]],
    [1, [1, 8, 9, 2, 3]],
    [7, [1, 2, 3, 8, 9]],
  ])('inserts at %d', (index, ids) => {
    expect(after((rows) => rows.insert(index, rowsOf(8, 9))).ids()).toEqual(ids);
  });

  it('replaces whole rows in place, and appends new ones once', () => {
    expect(after((rows) => rows.replace([{ id: 4, n: 1 }, { id: 2 }, { id: 4 }])).all()).toEqual([
      { id: 1, n: 0 },
      { id: 2 },
      { id: 3, n: 0 },
      { id: 4 },
    ]);
  });

  it('updates each listed id once, and passes over missing ones', () => {
    const rows = after((rows) => rows.update([3, 9, 1, 3], (row) => void row.n!++));
    expect(rows.all().map(({ n }) => n)).toEqual([1, 0, 1]);
  });

  it('removes listed ids in any order', () => {
    expect(after((rows) => rows.remove([3, 9, 1, 3])).ids()).toEqual([2]);
  });
});

it('changes nothing for no rows, the same row, or a write that it refuses', () => {
  const { service, rows } = make();
  const before = service.state();
  rows.insert(0, []);
  rows.remove([]);
  rows.replace(rows.get(1)!);
  const refused = [
    () => rows.insert(0, rowsOf(4, 1)),
    () => rows.insert(0.5, rowsOf(4)),
    () => rows.replace([{ id: 1 }, {} as Row]),
    () => rows.update([1, 2], { id: 7 }),
  ];
  expect(refused.map((write) => thrownBy(write).code)).toEqual([
    'DUPLICATE_ID',
    'BAD_OPTION',
    'MISSING_ID',
    'DUPLICATE_ID',
  ]);
  expect(service.state()).toBe(before);
});

it('makes each write one mutation and one undo step, which wakes only its rows', () => {
  const { service, rows } = make();
  const history = undoable(service);
  const second = collect(rows.listen(2));
  rows.insert(0, { id: 4 });
  rows.replace({ id: 1 });
  rows.remove([1, 3]);
  expect(app.bus).toEqual([
    { type: 'a.rows.insert', payload: [0, { id: 4 }] },
    { type: 'a.rows.replace', payload: { id: 1 } },
    { type: 'a.rows.remove', payload: [1, 3] },
  ]);
  history.undo();
  expect([rows.ids(), second.length]).toEqual([[4, 1, 2, 3], 1]);
});

it('passes over a pending insert of a row that the server already has', async () => {
  const { service, rows } = make();
  const run = optimistically(() => rows.insert(0, rowsOf(8, 9)));
  receive(service, () => rows.set([{ id: 8, n: 5 }, ...rowsOf(1)]));
  expect([rows.ids().toSorted(), rows.get(8)!.n]).toEqual([[1, 8, 9], 5]);
  await run.fail();
  expect([rows.ids(), app.errors]).toEqual([[8, 1], []]);
});
