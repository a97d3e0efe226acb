import fc from 'fast-check';
import { action } from 'ngx-ioc-state';
import { pass, useFakeClock } from '../../test/clock';
import { deferred } from '../../test/kit';
import { MemoryStorage, stored, useTabs } from '../test/kit';

const newTab = useTabs(afterEach);
useFakeClock();
afterEach(() => Reflect.deleteProperty(globalThis, 'BroadcastChannel'));

/** Each tab edits a field of its own, so that only a removal conflicts with an edit. */
type Row = { id: number } & Record<number, number>;
type Draft = { rows: Row[] };

const KINDS = ['add', 'add', 'edit', 'edit', 'move', 'remove', 'empty', 'hope', 'settle'] as const;
const scripts = (...more: 'clear'[]) =>
  fc.record({
    steps: fc.array(
      fc.record({
        who: fc.nat(2),
        kind: fc.constantFrom(...KINDS, ...more),
        pick: fc.nat(9),
        pause: fc.nat(200),
      }),
      { maxLength: 40, size: 'max' },
    ),
    seed: fc.integer({ min: 1, max: 2 ** 30 }),
    slowest: fc.constantFrom(0, 20, 150),
    faults: fc.constantFrom(0, 0, 0.15),
    text: fc.constantFrom(undefined, stored({ rows: [] })),
  });
type Script = ReturnType<typeof scripts> extends fc.Arbitrary<infer T> ? T : never;

/** One storage and the tabs' channel. Each call lands, and is answered, after a random while. */
function newBrowser({ seed, slowest, faults, text }: Script) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const wait = () => new Promise((go) => setTimeout(go, random() * slowest));
  const storage = new MemoryStorage(text);
  const mayFail = () => {
    if (random() < faults) throw new Error('Fault');
  };
  storage.intercept = async (_, perform) => {
    await wait().then(mayFail);
    const result = perform();
    await wait().then(mayFail);
    return result;
  };

  const channels = new Set<Channel>();
  class Channel {
    onmessage?: (event: { data: unknown }) => void;
    constructor() {
      channels.add(this);
    }
    postMessage(data: unknown) {
      for (const other of channels) {
        if (other !== this) void wait().then(() => other.onmessage?.({ data }));
      }
    }
    close = () => channels.delete(this);
  }
  Object.assign(globalThis, { BroadcastChannel: Channel });
  return { storage, mend: () => (faults = 0) };
}

/** Plays a script, and gives the rows that all tabs agree on, and those that they should have. */
async function play(script: Script) {
  const { storage, mend } = newBrowser(script);
  const tabs = [0, 1, 2].map(newTab);
  const services = tabs.map((tab) => tab.open<Draft>({ rows: [] }, { storage }));
  const expected = new Map<number, Row>();
  const pending: { id: number; answer: ReturnType<typeof deferred<void>> }[] = [];
  const isPending = (row: Row) => pending.some(({ id }) => id === row.id);
  const settle = async (index: number, succeeds: boolean) => {
    const [{ id, answer }] = pending.splice(index, 1);
    if (succeeds) expected.set(id, { id });
    answer[succeeds ? 'resolve' : 'reject'](undefined);
    await pass(0);
  };

  for (const [n, { who, kind, pick, pause }] of script.steps.entries()) {
    const notes = services[who];
    const shown = notes.state().rows.filter((row) => !isPending(row));
    const id = shown[pick % shown.length]?.id;
    const add = () => notes.edit(({ rows }) => void rows.splice(pick, 0, { id: n }));
    const withRow = (change: (rows: Row[], index: number) => unknown) =>
      notes.edit(({ rows }) => {
        const index = rows.findIndex((row) => row.id === id);
        if (index >= 0) change(rows, index);
      });

    if (kind === 'add') {
      add();
      expected.set(n, { id: n });
    } else if (kind === 'edit') {
      withRow((rows, index) => (rows[index][who] = n));
      Object.assign(expected.get(id) ?? {}, { [who]: n });
    } else if (kind === 'move') {
      withRow((rows, index) => rows.splice(n % 5, 0, ...rows.splice(index, 1)));
    } else if (kind === 'remove' || kind === 'empty') {
      const gone = kind === 'remove' ? [id] : shown.map((row) => row.id);
      notes.edit((s) => void (s.rows = s.rows.filter((row) => !gone.includes(row.id))));
      for (const each of gone) expected.delete(each);
    } else if (kind === 'hope') {
      const answer = deferred();
      pending.push({ id: n, answer });
      const options = { optimistic: add };
      void tabs[who].run(() => action(notes, 'add', (run) => run.call(answer.promise), options))();
    } else if (kind === 'settle') {
      if (pending.length) await settle(pick % pending.length, pick > 3);
    } else {
      void notes.saved.clear();
    }
    await pass(pause);
  }

  while (pending.length) await settle(0, true);
  // A failed call is tried again at the next change or, as here, when the page is shown.
  mend();
  await pass(400);
  document.dispatchEvent(new Event('visibilitychange'));
  await pass(20_000);
  if (!storage.state) services[0].edit((s) => void s.rows.push({ id: -1 }));
  await pass(20_000);

  const { writes } = storage;
  document.dispatchEvent(new Event('visibilitychange'));
  await pass(20_000);
  expect([storage.writes, jest.getTimerCount()]).toEqual([writes, 0]);
  for (const notes of services) {
    expect([notes.state(), notes.saved.error()]).toEqual([storage.state, undefined]);
  }
  tabs.forEach((tab) => tab.close());
  const byId = (rows: Row[]) => rows.filter(({ id }) => id >= 0).sort((a, b) => a.id - b.id);
  return { rows: byId((storage.state as Draft).rows), expected: byId([...expected.values()]) };
}

describe('three tabs on a storage whose calls are slow, reordered or fail', () => {
  const runs = { numRuns: Number(process.env['MODEL_RUNS'] ?? 150), seed: 15, endOnFailure: true };

  it('converge with no echo, and keep every change that conflicts with no other', async () => {
    const property = fc.asyncProperty(scripts(), async (script) => {
      const { rows, expected } = await play(script);
      expect(rows).toEqual(expected);
    });
    await fc.assert(property, runs);
  }, 600_000);

  it('converge with no echo and no doubled row when they also clear the storage', async () => {
    const property = fc.asyncProperty(scripts('clear'), async (script) => {
      const { rows } = await play(script);
      expect(new Set(rows.map(({ id }) => id)).size).toBe(rows.length);
    });
    await fc.assert(property, runs);
  }, 600_000);
});
