// Holds each entry point to its budget, and checks that what an app does not import is dropped.
// Run it after `npm run build`. With --write, it also puts the figures in the manual.
import { weigh } from './bundle.mjs';
import { entryPoints } from './entry-points.mjs';
import { kilobytes, writeTable } from './write-table.mjs';

const SERVICE = `export { IocService, Mutation, OnMutation } from 'ngx-ioc-state';`;
const SERVICE_BUDGET = 11_400;

/** Text that survives minifying, by the part of the library that holds it. */
const MARKERS = {
  action: 'concurrency of',
  journal: 'REPLAY_FAILED',
  field: 'cannot write inside',
  plain: 'ALREADY_STATEFUL',
  collection: 'DUPLICATE_ID',
  query: 'BAD_ANSWER',
  storage: 'STORAGE_FAILED',
  idb: 'indexedDB.open',
  extension: '__REDUX_DEVTOOLS_EXTENSION__',
  logger: 'groupCollapsed',
  inspector: 'ioc-inspector',
};

/** The import, its budget in gzipped bytes on top of SERVICE, and the parts that it may bring. */
const FEATURES = [
  ['action', '', 10_600, ['action', 'journal']],
  ['field', '', 2950, ['field']],
  ['watch', '', 300, []],
  ['onMutation', '', 600, []],
  ['stateful, settled', '/plain', 2500, ['plain']],
  ['collection', '/collection', 3000, ['collection']],
  ['query', '/query', 20_200, ['query', 'collection', 'journal']],
  ['query, pagedQuery, invalidateQueries', '/query', 20_400, ['query', 'collection', 'journal']],
  ['undoable', '/history', 1550, []],
  ['persist', '/persist', 20_000, ['storage', 'journal']],
  [
    'persist, indexedDb, getSnapshot, restoreSnapshot',
    '/persist',
    21_800,
    ['storage', 'journal', 'idb'],
  ],
  ['resetOn', '/reset', 2100, ['storage', 'idb']],
  ['transferState', '/ssr', 2200, []],
  ['syncQueryParams', '/router', 3500, []],
  ['routeState', '/router', 650, []],
  ['syncForm', '/forms', 3550, []],
  ['devtools', '/devtools', 12_900, ['extension', 'journal']],
  ['logger', '/devtools', 400, ['logger']],
  ['IocInspector', '/devtools', 16_400, ['inspector', 'journal']],
  ['reduxBridge, iocReducer, iocMiddleware', '/redux', 1350, []],
  ['ListStateService', '/compat', 850, []],
  ['setState, provideTestState, recordMutations', '/testing', 600, []],
];

/** Text that no production bundle may hold. */
const DEVELOPMENT_ONLY = [
  'Rename one',
  'nothing handles',
  'to a fixed value',
  'a Map or Set in',
  'not extensible',
  'which is ignored',
  'not safe to replay',
  'not clearly',
  'added in place',
  'back as it is',
  'Each answer overwrites',
];

const SERVER_DATA = `${SERVICE}
  export { action } from 'ngx-ioc-state';
  export { collection } from 'ngx-ioc-state/collection';
  export { query } from 'ngx-ioc-state/query';`;

/** What apps import in all. These budgets include SERVICE. */
const APPS = [
  {
    label: 'Server data: the core, `action`, `collection` and `query`',
    source: SERVER_DATA,
    budget: 33_600,
    parts: ['action', 'journal', 'collection', 'query'],
  },
  {
    label: 'A typical app: those, `persist`, `resetOn` and `syncQueryParams`',
    source: `${SERVER_DATA}
      export { persist } from 'ngx-ioc-state/persist';
      export { resetOn } from 'ngx-ioc-state/reset';
      export { syncQueryParams } from 'ngx-ioc-state/router';`,
    budget: 50_000,
    parts: ['action', 'journal', 'collection', 'query', 'storage', 'idb'],
  },
];

const problems = [];

function check(label, bytes, budget, text, parts) {
  console.log(`${label.padEnd(52)}${String(bytes).padStart(6)} of ${budget} bytes`);
  if (bytes > budget) problems.push(`${label} is ${bytes - budget} bytes over its budget`);
  for (const [part, marker] of Object.entries(MARKERS)) {
    const expected = parts.includes(part);
    if (text.includes(marker) === expected) continue;
    problems.push(`${label} ${expected ? 'has lost the marker of' : 'brings in'} ${part}`);
  }
  for (const words of DEVELOPMENT_ONLY) {
    if (text.includes(words)) problems.push(`${label} ships the development text "${words}"`);
  }
}

const core = await weigh(SERVICE, process.cwd());
check('IocService, Mutation, OnMutation', core.bytes, SERVICE_BUDGET, core.text, []);

const additions = [];
for (const [names, entry, budget, parts] of FEATURES) {
  const source = `${SERVICE} export { ${names} } from 'ngx-ioc-state${entry}';`;
  const { bytes, text } = await weigh(source, process.cwd());
  check(`+ ${names}`, bytes - core.bytes, budget, text, parts);
  additions.push([
    names.replace(/\w+/g, '`$&`'),
    `\`ngx-ioc-state${entry}\``,
    kilobytes(bytes - core.bytes),
  ]);
}

const headlines = [['The core: `IocService` and both decorators', kilobytes(core.bytes)]];
for (const { label, source, budget, parts } of APPS) {
  const { bytes, text } = await weigh(source, process.cwd());
  check(label.split(':')[0], bytes, budget, text, parts);
  headlines.push([label, kilobytes(bytes)]);
}

for (const { specifier } of entryPoints) {
  const hasBudget = FEATURES.some(([, entry]) => specifier === `ngx-ioc-state${entry}`);
  if (!hasBudget) problems.push(`${specifier} has no budget`);
}

if (process.argv.includes('--write')) {
  await writeTable('Further imports', ['Import', 'From', 'Adds'], additions);
  await writeTable('Headline sizes', ['Imports', 'Minified and gzipped'], headlines);
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length ? 1 : 0;
