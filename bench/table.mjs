import { markdownTable, writeTable } from '../scripts/write-table.mjs';

export const OURS = 'ngx-ioc-state';

/** Each file in libraries/, with its name in the report. */
export const LIBRARIES = {
  [OURS]: OURS,
  'signal-store': 'SignalStore',
  'ngrx-store': 'NgRx Store',
  ngxs: 'NGXS',
  elf: 'Elf',
};

/**
 * The workloads that are timed. One that `grows` is also run at ten times its size, and one with
 * a `headline` is in the README.
 */
export const ROWS = [
  {
    name: 'rowListeners',
    headline: 'One of 10,000 rows, with a listener on each',
    size: 10_000,
    grows: true,
    label: '10,000 rows, a listener on each; change one',
  },
  {
    name: 'rowSignals',
    size: 10_000,
    grows: true,
    label: '10,000 rows, a signal reader on each; change one',
  },
  {
    name: 'reactions',
    headline: 'One of 500 reactions fires',
    size: 500,
    grows: true,
    label: '500 reactions; one fires',
  },
  {
    name: 'oneRow',
    size: 10_000,
    grows: true,
    label: '10,000 rows, one listener on the list; change one',
  },
  { name: 'scoped', size: 1, label: 'Create, subscribe to and destroy a scoped service' },
  {
    name: 'manyServices',
    size: 200,
    grows: true,
    label: '200 services with 10 listeners each; change one key',
  },
  {
    name: 'allRows',
    headline: 'All 10,000 rows',
    size: 10_000,
    grows: true,
    label: 'Change all 10,000 rows through collection',
  },
  {
    name: 'replaceList',
    size: 10_000,
    label: 'Replace a list of 10,000 rows through draft',
  },
  { name: 'partial', size: 1, label: 'Set a number with mutate({ n })' },
  { name: 'draft', headline: 'One number', size: 1, label: 'Set a number through draft' },
  { name: 'deep', size: 1, label: 'Set a value four levels deep through draft' },
  { name: 'allRowsByDraft', size: 10_000, label: 'Change all 10,000 rows through draft' },
  { name: 'find', size: 10_000, label: 'Find one of 10,000 rows through draft, and edit it' },
  { name: 'shift', size: 10_000, label: 'Shift and push on 10,000 rows through draft' },
];

export function formatTime(microseconds) {
  const [value, unit] = microseconds < 1000 ? [microseconds, 'µs'] : [microseconds / 1000, 'ms'];
  return `${Number(value.toPrecision(value < 10 ? 2 : 3))} ${unit}`;
}

/** With `--write`, the table also goes into the manual. */
export async function printTable(title, head, rows) {
  console.log(`\n${title}\n\n${markdownTable(head, rows)}`);
  if (process.argv.includes('--write')) await writeTable(title, head, rows);
}
