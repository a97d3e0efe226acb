import { current } from 'ngx-ioc-state';
import { box, inProduction, setUp } from '../../test/kit';

type Row = { id: number; tags: string[]; parent?: Row };
type Case = (rows: Row[], item: Row) => unknown;

let warn: jest.SpyInstance;
beforeEach(() => {
  setUp();
  warn = jest.spyOn(console, 'warn').mockImplementation();
});
afterEach(() => warn.mockRestore());

function run(work: Case) {
  const service = box('a', { rows: [1, 2, 3].map((id): Row => ({ id, tags: ['x'] })) });
  const item = service.state().rows[1];
  service.edit((draft) => void work(draft.rows, item));
}

it.each<Case>([
  (rows, item) => rows.filter((x) => x !== item),
  (rows, item) => rows.filter((x) => item != x && x.id > 0),
  (rows, item) => rows.findIndex((x) => x === item),
  (rows, item) => rows.map((x) => (x === item ? { ...x, id: 9 } : x)),
  (rows, item) =>
    rows.some(function (x) {
      return x === item;
    }),
])('warns once of %s, and names the fixes', (work) => {
  run(work);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/ids, or current\(row\)/)]]);
});

it.each<Case>([
  (rows, item) => rows.filter((x) => x.id !== item.id),
  (rows, item) => rows.filter((x) => current(x) !== item),
  (rows) => rows.filter((x) => x !== rows[1]),
  (rows) => rows.filter((x) => x !== rows[7]),
  (rows) => rows.some((x) => x !== rows[1] && x.id === 1),
  (rows) => rows.find((x) => x !== rows[2]),
  (rows, item) => rows.filter((x) => x !== item.parent),
  (rows) => rows.filter((x) => undefined !== x && x !== null),
  (rows) => rows.filter((x) => x.parent !== x),
  (rows) => rows.filter((x) => x.tags.some((x) => x === 'y')),
  (rows, item) => rows[0].tags.filter((x) => x !== item.tags[0]),
])('is silent about %s', (work) => {
  run(work);
  expect(warn).not.toHaveBeenCalled();
});

it('never repeats a callback that has an effect', () => {
  const seen: number[] = [];
  let count = 0;
  run((rows, item) => {
    rows.filter((x) => x !== item && seen.push(x.id));
    rows.filter((x) => x !== item && ++count);
    rows.filter((x) => x !== item && (count += 1));
  });
  expect([seen, count]).toEqual([[1, 2, 3], 6]);
});

it('is silent in production', () => {
  inProduction(() => run((rows, item) => rows.filter((x) => x !== item)));
  expect(warn).not.toHaveBeenCalled();
});
