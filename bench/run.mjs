// Usage: node bench/run.mjs [<key of SECTIONS>...] [--only=<workload>,... | --write]
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { bundle } from '../scripts/bundle.mjs';
import { reportBrowser, reportInspector } from './browser.mjs';
import { drawChart } from './chart.mjs';
import { reportSizes } from './sizes.mjs';
import { formatTime, LIBRARIES, OURS, printTable, ROWS } from './table.mjs';

const ROUNDS = 3;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, write: { type: 'boolean' } },
});
if (options.only && options.write) throw new Error('--write needs every workload. Drop --only.');
const here = (path) => join(import.meta.dirname, path);
const rows = ROWS.filter(({ name }) => options.only?.split(',').includes(name) ?? true);
const peers = Object.keys(LIBRARIES).filter((library) => library !== OURS);
const bundles = new Map();

async function bundleOf(entry, name, extra) {
  if (!bundles.has(name)) {
    const outfile = here(`tmp/${name}.mjs`);
    // Run from the root, so that all libraries share one copy of RxJS, and ours is the built one.
    const alias = { rxjs: 'rxjs', ...extra.alias };
    await bundle({
      absWorkingDir: here('..'),
      entryPoints: [here(entry)],
      outfile,
      ...extra,
      alias,
    });
    bundles.set(name, outfile);
  }
  return bundles.get(name);
}

async function measure(library, ...args) {
  const file = await bundleOf('measure.mjs', library, {
    platform: 'node',
    mainFields: ['module', 'main'],
    conditions: ['es2015', 'module'],
    external: ['xhr2'],
    // Names stay readable in a CPU profile of this file.
    minify: false,
    alias: { 'library-under-test': here(`libraries/${library}.mjs`) },
  });
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', file, ...args.map(String)]));
}

async function reportTimes() {
  const results = [];
  for (const row of rows) {
    const times = [];
    // Libraries take turns and keep their best round, so that a busy spell favours none.
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, library] of [OURS, ...peers].entries()) {
        const time = (await measure(library, row.name, row.size))?.microseconds;
        if (!(times[i] < time)) times[i] = time;
      }
    }
    const best = Math.min(...times.slice(1).filter(Boolean));
    results.push({ ...row, times, best, ratio: times[0] / best });
  }
  await printTable(
    'Time per change',
    ['Workload', ...Object.values(LIBRARIES), 'Ratio'],
    results.map(({ label, times, ratio }) => [
      label,
      ...times.map((time) => (time ? formatTime(time) : 'n/a')),
      Number(ratio.toPrecision(2)),
    ]),
  );
  if (!options.write) return;
  writeFileSync(here('../docs/images/performance.svg'), drawChart(results));
  await printTable(
    'Headline times',
    ['Time per change', OURS, 'The fastest of SignalStore, NgRx Store, NGXS and Elf'],
    results
      .filter(({ headline }) => headline)
      .map(({ headline, times, best }) => [headline, formatTime(times[0]), formatTime(best)]),
  );
}

async function reportGrowth() {
  const describe = ({ microseconds, bytes }) => [
    formatTime(microseconds),
    `${(bytes / 1e6).toFixed(1)} MB`,
  ];
  const lines = [];
  for (const { name, size, label } of rows.filter(({ grows }) => grows)) {
    lines.push([
      label,
      ...describe(await measure(OURS, name, size)),
      ...describe(await measure(OURS, name, size * 10)),
      ...describe(await measure('signal-store', name, size * 10)),
    ]);
  }
  await printTable(
    'Growth',
    [
      'Workload',
      'Time',
      'Retained',
      'Time at 10x',
      'Retained at 10x',
      'SignalStore at 10x',
      'Its retained',
    ],
    lines,
  );
  const cells = [];
  for (const name of ['draft', 'scoped']) {
    cells.push(`${Math.round((await measure(OURS, name, 1, 1_000_000)).bytes / 1000)} kB`);
  }
  await printTable(
    'Change in the heap',
    ['After a million mutations', 'After a million scoped services'],
    [cells],
  );
}

async function reportReads() {
  const cells = [];
  for (const name of ['readSignal', 'readComputed', 'readField']) {
    cells.push(`${((await measure(OURS, name, 1)).microseconds * 1000).toFixed(1)} ns`);
  }
  await printTable('One read', ['A `signal`', 'A `computed`', "A plain class's field"], [cells]);
}

const pageScript = (name) =>
  bundleOf(`${name}.mjs`, name, {
    format: 'iife',
    define: { ngDevMode: 'false', 'process.env.NODE_ENV': '"production"' },
  });

const SECTIONS = {
  times: reportTimes,
  growth: reportGrowth,
  reads: reportReads,
  browser: async () => reportBrowser(await pageScript('page')),
  inspector: async () => reportInspector(await pageScript('inspector-page')),
  sizes: reportSizes,
};

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
for (const section of positionals.length ? positionals : Object.keys(SECTIONS))
  await SECTIONS[section]();
