// Measures queries beside TanStack Query's core, each written as its manual recommends.
// Usage: npm run build && npm ci --prefix bench && node --expose-gc bench/query.mjs [--write]
import { setTimeout as sleep } from 'node:timers/promises';
import { heap, load, median, newApplication } from './package-loader.mjs';
import { formatTime, printTable } from './table.mjs';

process.env.NODE_ENV = 'production';
const { environmentManager, QueryClient, QueryObserver } = await import('@tanstack/query-core');
const { createEnvironmentInjector, effect, runInInjectionContext, ɵEffectScheduler } =
  await import('@angular/core');
const { IocService } = await load('ngx-ioc-state');
const { collection } = await load('ngx-ioc-state/collection');
const { query } = await load('ngx-ioc-state/query');

// Both keep their timers, as they do in a browser.
environmentManager.setIsServer(() => false);

const SAMPLES = 31;
const STALE_MS = 600_000;

const makeRows = (from, length) =>
  Array.from({ length }, (_, i) => ({ id: from + i, title: `Row ${from + i}`, done: false, n: 0 }));

/** Each library gives readers that hear of new rows, and a way to edit a row and to reload. */
function ours(fetch, { keepMs, hasRows = true } = {}) {
  class Lists extends IocService {
    rows = collection(this, 'rows');
    list = query(this, 'lists.list', async (_run, n) => fetch(n), {
      into: hasRows ? this.rows : undefined,
      staleMs: STALE_MS,
      keepMs,
    });
  }
  const application = newApplication();
  const { rows, list } = runInInjectionContext(application, () => new Lists('lists', { rows: [] }));
  const effects = application.get(ɵEffectScheduler);
  const visit = (numbers, see) => {
    const injector = createEnvironmentInjector([], application);
    const resources = numbers.map((n) => list.resource(() => [n], { injector }));
    effects.flush();
    for (const resource of resources) see(resource.value(), resource.status());
    return { resources, leave: () => injector.destroy() };
  };
  return {
    visit,
    async watch(n, see) {
      const [resource] = visit([n], () => {}).resources;
      effect(() => see(resource.value()), { injector: application });
      await list(n);
      effects.flush();
    },
    edit(id, n) {
      rows.update(id, { n });
      effects.flush();
    },
    async reload(n) {
      list.invalidate(n);
      await list(n);
      effects.flush();
    },
    rowCount: () => rows.all().length,
    end: () => application.destroy(),
  };
}

function theirs(fetch) {
  const client = new QueryClient({ defaultOptions: { queries: { staleTime: STALE_MS } } });
  const optionsOf = (n) => ({ queryKey: ['list', n], queryFn: async () => fetch(n) });
  const stops = [];
  return {
    visit(numbers, see) {
      const leaves = numbers.map((n) => {
        const observer = new QueryObserver(client, optionsOf(n));
        const leave = observer.subscribe(() => {});
        const { data, status } = observer.getCurrentResult();
        see(data, status);
        return leave;
      });
      return { leave: () => leaves.forEach((leave) => leave()) };
    },
    async watch(n, see) {
      const options = { ...optionsOf(n), notifyOnChangeProps: ['data'] };
      stops.push(new QueryObserver(client, options).subscribe(({ data }) => see(data)));
      await client.fetchQuery(optionsOf(n));
    },
    edit: (id, n) =>
      client.setQueriesData({ queryKey: ['list'] }, (rows) =>
        rows.map((row) => (row.id === id ? { ...row, n } : row)),
      ),
    reload: (n) => client.invalidateQueries({ queryKey: ['list', n] }),
    end() {
      stops.forEach((stop) => stop());
      client.clear();
    },
  };
}

function check(isRight) {
  if (!isRight) throw new Error('A reader saw the wrong value');
}

/** Each gives `run`, which is timed, and may give `prepare`, which is not. */
async function oneRowOfManyLists(create) {
  const library = create((n) => makeRows(n * 50, 50));
  const seen = [];
  for (let n = 0; n < 200; n++) await library.watch(n, (rows) => (seen[n] = rows));
  let count = 0;
  const run = () => {
    for (let i = 0; i < 20; i++) {
      const id = (++count * 7919) % 10_000;
      library.edit(id, count);
      check(seen[Math.floor(id / 50)][id % 50].n === count);
    }
  };
  return { library, run, times: 20 };
}

async function longAnswer(create, options) {
  const rows = makeRows(0, 10_000);
  let answer = structuredClone(rows);
  let seen;
  let count = 0;
  const library = create(() => answer, options);
  await library.watch(0, (value) => (seen = value));
  return {
    library,
    prepare() {
      rows[5000].n = ++count;
      answer = JSON.parse(JSON.stringify(rows));
    },
    run: async () => (await library.reload(0), check(seen[5000].n === count)),
  };
}

async function passingReaders(create) {
  const library = create(() => makeRows(0, 50));
  await library.watch(0, () => {});
  const numbers = Array(1000).fill(0);
  return { library, run: () => library.visit(numbers, (rows) => check(rows.length)).leave() };
}

/** In microseconds. On a busy machine the clock also counts the wait for a core. */
async function timeOnce({ prepare, run, times = 1 }) {
  prepare?.();
  const usage = process.cpuUsage();
  const start = performance.now();
  await run();
  const elapsed = (performance.now() - start) * 1000;
  const { user, system } = process.cpuUsage(usage);
  return Math.min(elapsed, user + system || elapsed) / times;
}

async function reportTimes() {
  const workloads = [
    ['One row changes that is in 1 of 200 lists of 50, each with a reader', oneRowOfManyLists],
    ['An answer of 10,000 rows arrives, of which one differs', longAnswer],
    ['The same, with no `into`', (create) => longAnswer(create, { hasRows: false })],
    ['1,000 readers come to and leave one fresh entry', passingReaders],
  ];
  const lines = [];
  for (const [label, setUp] of workloads) {
    const cases = [await setUp(ours), await setUp(theirs)];
    const samples = cases.map(() => []);
    // They take turns, so that a busy spell favours neither. The first half is the warm-up.
    for (let round = 0; round < 2 * SAMPLES; round++) {
      for (const [i, each] of cases.entries()) samples[i].push(await timeOnce(each));
    }
    for (const { library } of cases) library.end();
    const [own, peer] = samples.map((each) => median(each.slice(SAMPLES)));
    lines.push([label, formatTime(own), formatTime(peer), (own / peer).toPrecision(2)]);
  }
  await printTable('Queries', ['Workload', 'ngx-ioc-state', 'TanStack Query', 'Ratio'], lines);
}

async function reportHeap() {
  const KEEP_MS = 200;
  const BATCH = 100;
  const library = ours((n) => makeRows(n * 5, 5), { keepMs: KEEP_MS });
  let peak = 0;
  const readAll = async (from, count) => {
    for (let first = from; first < from + count; first += BATCH) {
      const numbers = Array.from({ length: BATCH }, (_, i) => first + i);
      const { resources, leave } = library.visit(numbers, () => {});
      await sleep(0);
      check(resources.every((resource, i) => resource.value()[0].id === numbers[i] * 5));
      leave();
      peak = Math.max(peak, library.rowCount());
    }
    while (library.rowCount()) await sleep(KEEP_MS);
  };
  // So that compiled code is not counted.
  await readAll(0, 5000);
  const before = heap();
  await readAll(5000, 100_000);
  const after = heap();
  library.end();
  const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
  await printTable(
    'Expired entries',
    ['Entries read, of 5 rows each', 'Most rows at once', 'Heap before', 'Heap once they expired'],
    [['100,000', peak.toLocaleString('en'), megabytes(before), megabytes(after)]],
  );
}

await reportTimes();
await reportHeap();
