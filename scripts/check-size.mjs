// Holds each entry point to its budget, and checks that what an app does not import is dropped.
// Run it after `npm run build`.
import { weigh } from './bundle.mjs';

const SERVICE = `export { IocService, Mutation, OnMutation } from 'ngx-ioc-state';`;
const SERVICE_BUDGET = 12_000;

/** The import, and its budget in gzipped bytes on top of SERVICE. */
const FEATURES = [
  ['action', '', 4000],
  ['field', '', 1000],
  ['watch', '', 400],
  ['stateful, settled', '/plain', 2800],
  ['collection', '/collection', 2400],
  ['undoable', '/history', 1400],
  ['syncQueryParams', '/router', 2100],
];

/** Text that survives minifying, and that only the named import may bring in. */
const MARKERS = {
  action: 'OPTIMISTIC_IN_MUTATION',
  field: 'cannot write inside',
  'stateful, settled': 'ALREADY_STATEFUL',
  collection: 'DUPLICATE_ID',
};
/** Text that no production bundle may hold. */
const DEVELOPMENT_ONLY = ['Rename one', 'nothing handles', 'to a fixed value', 'a Map or Set in'];

const problems = [];

function check(label, bytes, budget, text, imported) {
  console.log(`${label.padEnd(44)}${String(bytes).padStart(7)} of ${budget} bytes`);
  if (bytes > budget) problems.push(`${label} is ${bytes - budget} bytes over its budget`);
  for (const [owner, marker] of Object.entries(MARKERS)) {
    const expected = owner === imported;
    if (text.includes(marker) === expected) continue;
    problems.push(expected ? `${label} has lost its marker` : `${label} brings in ${owner}`);
  }
  for (const words of DEVELOPMENT_ONLY) {
    if (text.includes(words)) problems.push(`${label} ships the development text "${words}"`);
  }
}

const core = await weigh(SERVICE, process.cwd());
check('IocService, Mutation, OnMutation', core.bytes, SERVICE_BUDGET, core.text);
if (core.text.includes('REPLAY_FAILED')) problems.push('The core brings in the replay journal');

for (const [names, entry, budget] of FEATURES) {
  const source = `${SERVICE} export { ${names} } from 'ngx-ioc-state${entry}';`;
  const { bytes, text } = await weigh(source, process.cwd());
  check(`+ ${names}`, bytes - core.bytes, budget, text, names);
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length ? 1 : 0;
