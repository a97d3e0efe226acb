// Measures saving, loading, merging and the refusal of input past the limits, on the built package in
// production mode. Usage: npm run build && node bench/persist.mjs
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { load, median, newApplication, time } from './package-loader.mjs';
import { printTable } from './table.mjs';

const SAMPLES = 21;
const MB = 2 ** 20;

const { runInInjectionContext } = await import('@angular/core');
const { IocService, IocStore, stateOf } = await load('ngx-ioc-state');
const { persist, restoreSnapshot } = await load('ngx-ioc-state/persist');

const ROWS = {
  plain: (id) => ({
    id,
    title: `Task number ${id}`,
    done: id % 3 === 0,
    tags: ['home', 'soon'],
    rank: id / 8,
  }),
  'with a Date': (id) => ({ ...ROWS.plain(id), due: new Date(1.8e12 + id * 60_000) }),
};

const PAST_LIMITS = {
  '65 MB of bytes': () => Buffer.alloc(65 * MB, '['),
  '65 MB of text': () => Buffer.alloc(65 * MB, '[').toString(),
  '63 MB of opening brackets': () => Buffer.alloc(63 * MB, '['),
  '63 MB of rows, then 1,005 levels': () =>
    Buffer.concat([Buffer.from('['), Buffer.alloc(63 * MB, '{"a":1},'), Buffer.alloc(1005, '[')]),
  'A value of 1,000,000 levels': () => Array.from({ length: 1e6 }).reduce((inner) => [inner], 1),
};

/** One sample of each measure, so that a busy moment slows ours and JSON's alike. */
function sample(rows) {
  let text = null;
  const storage = { getItem: () => text, setItem: (_, next) => (text = next), removeItem() {} };
  const open = (injector) =>
    runInInjectionContext(injector, () => {
      const service = new IocService('table', { rows: [] });
      return { state: stateOf(service), saved: persist(service, { storage }) };
    });

  const [first, second] = [newApplication(), newApplication()];
  const writer = open(first);
  writer.state.mutate({ rows });
  void writer.saved.flush();
  // An edit to the last row is the dearest to find.
  writer.state.mutate({ rows: rows.with(-1, { ...rows.at(-1), title: 'Edited' }) });

  let json, reader;
  const stringify = time(() => (json = JSON.stringify({ rows })));
  const save = time(() => writer.saved.flush());
  // Both texts are read once first, so that neither timing pays for joining a string's pieces.
  if (json.includes('Edited') || !text.includes('Edited')) throw new Error('The save was lost');
  const parse = time(() => JSON.parse(json));
  const read = time(() => (reader = open(second)));
  if (reader.state.get().rows.length !== rows.length) throw new Error('The load was lost');

  // Each adds a row and edits another. The second finds the first's save, and merges with it.
  for (const [index, { state }] of [writer, reader].entries()) {
    state.mutate((draft) => {
      draft.rows[index].title = 'Both';
      draft.rows.push({ ...rows[0], id: -1 - index });
    });
  }
  void writer.saved.flush();
  const merge = time(() => reader.saved.flush());
  const merged = reader.state.get().rows;
  const isWhole = merged.length === rows.length + 2 && merged[0].title === merged[1].title;
  if (!isWhole || text.split('Both').length !== 3) throw new Error('The merge was lost');
  first.destroy();
  second.destroy();
  return [stringify, save, parse, read, merge];
}

async function reportSpeed() {
  const lines = [];
  for (const [kind, row] of Object.entries(ROWS)) {
    for (const length of [10_000, 100_000]) {
      const rows = Array.from({ length }, (_, id) => row(id));
      const samples = [];
      for (let i = 0; i < SAMPLES + 3; i++) {
        samples.push(sample(rows));
        // Lets the finished applications go.
        await new Promise(setImmediate);
      }
      const [stringify, save, parse, read, merge] = [0, 1, 2, 3, 4].map((i) =>
        median(samples.slice(3).map((times) => times[i])),
      );
      const pair = (json, ours) => [
        `${json.toFixed(1)} ms`,
        `${ours.toFixed(1)} ms (${(ours / json).toFixed(1)}×)`,
      ];
      lines.push([
        length.toLocaleString('en'),
        kind,
        ...pair(stringify, save),
        ...pair(parse, read),
        `${merge.toFixed(1)} ms (${((merge * 1000) / length).toFixed(1)} µs a row)`,
      ]);
    }
  }
  await printTable(
    'Persistence',
    ['Rows', 'Kind', '`JSON.stringify`', 'Save', '`JSON.parse`', 'Load', 'Save that merges'],
    lines,
  );
}

function reportRefusal(name) {
  const source = PAST_LIMITS[name]();
  const store = newApplication().get(IocStore);
  let code;
  const ms = time(() => {
    try {
      restoreSnapshot(store, source);
    } catch (error) {
      code = error.code;
    }
  });
  if (code !== 'LIMIT_EXCEEDED') throw new Error(`${name} gave ${code}`);
  console.log(`| ${name} | ${ms.toFixed(1)} ms |`);
}

if (process.argv[2] in PAST_LIMITS) {
  reportRefusal(process.argv[2]);
} else {
  console.log(`Node ${process.versions.node}, ${cpus()[0].model}\n`);
  await reportSpeed();
  console.log('\n| Input | Refused in |\n| --- | --- |');
  for (const name of Object.keys(PAST_LIMITS)) {
    const args = ['--max-old-space-size=512', fileURLToPath(import.meta.url), name];
    execFileSync(process.execPath, args, { stdio: 'inherit' });
  }
}
