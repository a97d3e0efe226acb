// Each workload gives `step(i)`, which makes one change that exactly one listener must hear.
// A library's file says how its own docs would write that change.
import { flushSignals, watchSignal } from './application.mjs';

const makeRows = (size) =>
  Array.from({ length: size }, (_, i) => ({ id: `row-${i}`, title: `Row ${i}`, n: 0 }));
/** Visits the rows in a scattered order. */
const pick = (rows, i) => rows[(i * 7919) % rows.length].id;

/** One store with one listener. */
function simple(initial, path, operation, payloadFor = (i) => i) {
  return async (library, size, hear) => {
    const state = initial(size);
    const [store] = await library.stores([state]);
    store.listen(path, hear);
    return (i) => store.change(operation, payloadFor(i, state));
  };
}

/** Not a change: one read, of a value that is always 1. */
function read(kind) {
  return async (library, _, hear) => {
    const reader = (await library.readers())[kind];
    return () => reader() === 1 && hear();
  };
}

const number = () => ({ n: 0 });
const list = (size) => ({ rows: makeRows(size) });

export const WORKLOADS = {
  async rowListeners(library, size, hear) {
    const rows = makeRows(size);
    const table = await library.table(rows);
    for (const { id } of rows) table.listen(id, hear);
    return (i) => table.update(pick(rows, i), i);
  },

  async rowSignals(library, size, hear) {
    const rows = makeRows(size);
    const table = await library.table(rows);
    for (const { id } of rows) watchSignal(table.signal(id), hear);
    return (i) => (table.update(pick(rows, i), i), flushSignals());
  },

  async reactions(library, size, hear) {
    const types = Array.from({ length: size }, (_, i) => `event ${i}`);
    const fire = await library.reactions(types, hear);
    return (i) => fire(i % size);
  },

  oneRow: simple(list, ['rows'], 'setRow', (n, { rows }) => ({ id: pick(rows, n), n })),

  scoped: (library, _, hear) => library.scoped?.(hear),

  async manyServices(library, size, hear) {
    const keys = Array.from({ length: 10 }, (_, i) => (i ? `key${i}` : 'n'));
    const states = Array.from({ length: size }, () =>
      Object.fromEntries(keys.map((key) => [key, 0])),
    );
    const stores = await library.stores(states);
    for (const store of stores) for (const key of keys) store.listen([key], hear);
    return (i) => stores[i % size].change('setNumber', i);
  },

  allRows: simple(list, ['rows'], 'setAllRows'),

  async replaceList(library, size, hear) {
    // The rows are made beforehand. Each step pays only for a new array of them.
    const lists = [makeRows(size), makeRows(size)];
    return simple(list, ['rows'], 'replaceRows', (i) => lists[i % 2].slice())(library, size, hear);
  },

  partial: simple(number, ['n'], 'mergeNumber'),
  draft: simple(number, ['n'], 'setNumber'),
  deep: simple(() => ({ a: { b: { c: { d: 0 } } } }), ['a', 'b', 'c', 'd'], 'setDeep'),
  allRowsByDraft: simple(list, ['rows'], 'editAllRows'),
  find: simple(list, ['rows'], 'findRow', (n, { rows }) => ({ id: pick(rows, n), n })),
  shift: simple(list, ['rows'], 'shiftRow', (n) => ({ id: `new-${n}`, title: 'New', n })),

  readSignal: read('signal'),
  readComputed: read('computed'),
  readField: read('field'),
};
