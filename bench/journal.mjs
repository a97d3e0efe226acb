// Measures what a pending optimistic change costs everything else.
// Usage: npm run build && node --expose-gc bench/journal.mjs [--write]
import { heap, load, median, newApplication, time } from './package-loader.mjs';
import { printTable } from './table.mjs';

const { runInInjectionContext } = await import('@angular/core');
const { action, IocService, receive } = await load('ngx-ioc-state');
const { collection } = await load('ngx-ioc-state/collection');

const ROWS = 10_000;
const EDITS = 20_000;
const SAMPLES = 7;

const makeRows = (length) => Array.from({ length }, (_, id) => ({ id, title: `Row ${id}`, n: 0 }));

class Table extends IocService {
  rows = collection(this, 'rows');
  save = action(this, `${this.stateName}.save`, () => new Promise(() => {}), {
    optimistic: (id) => this.rows.update(id, { title: 'Saving' }),
    concurrency: 'parallel',
  });
}

/** Two tables, of which the first has `pending` saves that never end. */
async function withTables(length, pending, work) {
  const application = newApplication();
  const tables = ['first', 'second'].map((name) =>
    runInInjectionContext(application, () => new Table(name, { rows: makeRows(length) })),
  );
  // Builds each index by id beforehand.
  for (const table of tables) table.rows.update(0, { n: -1 });
  for (let id = 0; id < pending; id++) void tables[0].save(id);
  const result = work(tables);
  if (pending && tables[0].rows.get(0).title !== 'Saving') throw new Error('The change was lost');
  application.destroy();
  await new Promise(setImmediate);
  return result;
}

function editMany({ rows }) {
  const before = heap();
  const ms = time(() => {
    for (let n = 1; n <= EDITS; n++) rows.update((n * 7919) % ROWS, { n });
  });
  return { ms, bytes: heap() - before };
}

async function reportEdits() {
  const cases = [
    ['With nothing pending', 0, 1],
    ['To another service', 1, 1],
    ['To the list that has the pending change', 1, 0],
  ];
  const samples = cases.map(() => []);
  // The cases take turns, so that a busy spell favours none.
  for (let round = 0; round < SAMPLES; round++) {
    for (const [i, [, pending, table]] of cases.entries()) {
      samples[i].push(await withTables(ROWS, pending, (tables) => editMany(tables[table])));
    }
  }
  const [times, growth] = ['ms', 'bytes'].map((key) =>
    samples.map((each) => median(each.map((sample) => sample[key]))),
  );
  await printTable(
    'Edits beside a pending change',
    ['20,000 edits to a list of 10,000 rows', 'Time', 'Ratio', 'The heap grew by'],
    cases.map(([label], i) => [
      label,
      `${times[i].toFixed(0)} ms`,
      (times[i] / times[0]).toFixed(2),
      `${(growth[i] / 1e6).toFixed(1)} MB`,
    ]),
  );
}

async function reportReceiving() {
  const lines = [];
  for (const length of [ROWS, 10 * ROWS]) {
    const line = [length.toLocaleString('en')];
    for (const pending of [0, 10]) {
      const times = [];
      for (let round = 0; round < SAMPLES; round++) {
        const ms = await withTables(length, pending, ([table]) => {
          const answer = makeRows(length).map((row) => ({ ...row, n: 1 }));
          heap();
          return time(() => receive(table, () => table.rows.set(answer)));
        });
        times.push(ms);
      }
      line.push(`${median(times).toFixed(1)} ms`);
    }
    lines.push(line);
  }
  await printTable(
    'Receiving',
    ['Rows received', 'With nothing pending', 'Beneath 10 pending changes'],
    lines,
  );
}

await reportEdits();
await reportReceiving();
