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
  storage: 'STORAGE_FAILED',
  idb: 'indexedDB.open',
  extension: '__REDUX_DEVTOOLS_EXTENSION__',
  logger: 'groupCollapsed',
  inspector: 'ioc-inspector',
};

/** The import, its budget in gzipped bytes on top of SERVICE, and the parts that it may bring. */
const FEATURES = [
  ['action', '', 10_000, ['action', 'journal']],
  ['field', '', 800, ['field']],
  ['watch', '', 300, []],
  ['stateful, settled', '/plain', 2500, ['plain']],
  ['collection', '/collection', 2800, ['collection']],
  ['undoable', '/history', 1550, []],
  ['persist', '/persist', 14_000, ['storage', 'journal']],
  [
    'persist, indexedDb, getSnapshot, restoreSnapshot',
    '/persist',
    15_200,
    ['storage', 'journal', 'idb'],
  ],
  ['resetOn', '/reset', 2200, ['storage', 'idb']],
  ['transferState', '/ssr', 1500, []],
  ['syncQueryParams', '/router', 2000, []],
  ['devtools', '/devtools', 12_400, ['extension', 'journal']],
  ['logger', '/devtools', 400, ['logger']],
  ['IocInspector', '/devtools', 15_500, ['inspector', 'journal']],
  ['reduxBridge, iocReducer, iocMiddleware', '/redux', 1000, []],
  ['setState, provideTestState, recordMutations', '/testing', 500, []],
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
];

/** What an app with a few screens imports in all. Its budget includes SERVICE. */
const TYPICAL_APP = `${SERVICE}
  export { action } from 'ngx-ioc-state';
  export { collection } from 'ngx-ioc-state/collection';
  export { persist } from 'ngx-ioc-state/persist';
  export { stateful } from 'ngx-ioc-state/plain';
  export { syncQueryParams } from 'ngx-ioc-state/router';`;
const TYPICAL_APP_BUDGET = 33_000;
const TYPICAL_APP_PARTS = ['action', 'journal', 'collection', 'storage', 'plain'];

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

const app = await weigh(TYPICAL_APP, process.cwd());
check('A typical app, with the core', app.bytes, TYPICAL_APP_BUDGET, app.text, TYPICAL_APP_PARTS);

for (const { specifier } of entryPoints) {
  const hasBudget = FEATURES.some(([, entry]) => specifier === `ngx-ioc-state${entry}`);
  if (!hasBudget) problems.push(`${specifier} has no budget`);
}

if (process.argv.includes('--write')) {
  await writeTable('Further imports', ['Import', 'From', 'Adds'], additions);
  await writeTable(
    'Headline sizes',
    ['Imports', 'Minified and gzipped'],
    [
      ['The core: `IocService` and both decorators', kilobytes(core.bytes)],
      [
        'A typical app: the core, `action`, `collection`, `stateful`, `persist` and `syncQueryParams`',
        kilobytes(app.bytes),
      ],
    ],
  );
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length ? 1 : 0;
