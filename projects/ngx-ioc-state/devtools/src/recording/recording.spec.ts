import fc from 'fast-check';
import { action, IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { persist } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { countSurvivors } from '../../../test/gc';
import { box, Box, collect, create, deferred, flush, inContext, inScope } from '../../../test/kit';
import { setUpMonitor } from '../../test/monitor';

class Counter extends IocService<{ n: number }> {
  heard = 0;

  constructor() {
    super('counter', { n: 0 });
  }

  @Mutation({ type: 'add' }) add(amount: number) {
    this.draft.n += amount;
  }

  @Mutation({ type: 'double' }) double(also?: () => unknown) {
    this.draft.n *= 2;
    also?.();
  }

  @OnMutation(['add', 'double']) protected hear() {
    this.heard++;
  }
}

function start(maxAge?: number) {
  return { ...setUpMonitor({ maxAge }), counter: create(Counter) };
}

afterEach(() => localStorage.clear());

describe('time travel', () => {
  it('updates signals and listeners, and fires no reactions', () => {
    const { monitor, counter, types } = start();
    const [seen, n] = [collect(counter.listen('n')), counter.signal('n')];
    counter.add(1);
    counter.double();
    monitor.jump('add');
    expect([n(), seen, counter.heard, types()]).toEqual([1, [0, 1, 2, 1], 2, ['add', 'double']]);
  });

  it('brings back the very same Dates and Maps', () => {
    const { monitor } = setUpMonitor();
    const values = { when: new Date(1), byId: new Map([[1, 'a']]) };
    const service = box<Partial<typeof values>>('box', {});
    service.edit(values, 'first');
    service.edit({ when: new Date(2), byId: new Map() });
    monitor.jump('first');
    expect(service.state().when).toBe(values.when);
    expect(service.state().byId).toBe(values.byId);
  });

  it('is not written to storage, and clears undo', async () => {
    const { monitor, counter } = start();
    const [saved, history] = inContext(() => [persist(counter), undoable(counter)] as const);
    counter.add(1);
    counter.double();
    await saved.flush();
    const stored = localStorage.getItem('ioc:counter');
    monitor.jump('add');
    await saved.flush();
    expect(stored).toContain('"n":2');
    expect([localStorage.getItem('ioc:counter'), history.canUndo()]).toEqual([stored, false]);
  });

  it("gives a lazy service its imported part rather than storage's", () => {
    localStorage.setItem('ioc:counter', '{"n":1}');
    const { monitor } = setUpMonitor();
    monitor.import({ counter: { n: 2 } });
    const counter = create(Counter);
    inContext(() => persist(counter));
    expect(counter.state().n).toBe(2);
  });

  it('gives a service its defaults before it existed, and passes over one that is gone', () => {
    const { monitor, counter, errors } = start();
    const gone = inScope(() => new Box('gone', { n: 0 }));
    counter.add(1);
    gone.destroy();
    const late = box('late', { n: 0 });
    late.edit({ n: 5 }, 'late');
    monitor.jump('add');
    expect(late.state().n).toBe(0);
    monitor.jump('late');
    expect([late.state().n, errors]).toEqual([5, []]);
  });

  it('goes on from the past when a travelled state is changed, and keeps the old present', () => {
    const { monitor, counter } = start();
    counter.add(3);
    counter.double();
    monitor.jump('add');
    counter.add(1);
    expect(monitor.types().slice(2)).toEqual(['add', 'double', '@@RESUME', 'add']);
    expect(monitor.lines.slice(2).map(({ state }) => state.counter.n)).toEqual([3, 6, 3, 4]);
  });

  it('keeps the present when some other state changes during a visit to the past', () => {
    const { monitor, counter } = start();
    const clock = box('clock', { time: 0 });
    counter.add(3);
    counter.double();
    monitor.jump('add');
    clock.edit({ time: 1 }, 'tick');
    expect(counter.state().n).toBe(3);
    monitor.jump('tick');
    expect([counter.state().n, clock.state().time]).toEqual([6, 1]);
  });

  it('reports a jump to an entry that has been dropped, and stays where it is', () => {
    const { monitor, counter, errors } = start(2);
    for (const amount of [1, 2, 4]) counter.add(amount);
    monitor.click('JUMP_TO_ACTION', { actionId: 2 });
    expect([counter.state().n, errors[0].code]).toEqual([7, 'TOOL_FAILED']);
  });

  it('lets go of the states and payloads that are older than maxAge', async () => {
    const { bus } = setUpMonitor({ maxAge: 3 });
    const service = box('box', { value: {} });
    const refs = Array.from({ length: 20 }, () => {
      service.edit({ value: {} });
      return new WeakRef(service.state().value);
    });
    // The fixture's own log of the bus holds every payload.
    bus.length = 0;
    // The oldest entry also knows what it changed from.
    expect(await countSurvivors(refs)).toBe(4);
  });
});

describe('skipping', () => {
  it('gives the state that the other mutations alone would have made', () => {
    const steps = fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(steps, fc.array(fc.nat()), (amounts, picks) => {
        const { monitor, counter } = start();
        for (const amount of amounts) {
          if (amount) counter.add(amount);
          else counter.double();
        }
        const skipped = new Set<number>();
        for (const index of picks.map((pick) => pick % amounts.length)) {
          if (!skipped.delete(index)) skipped.add(index);
          monitor.click('TOGGLE_ACTION', { id: index + 2 });
        }
        const kept = amounts.filter((_, index) => !skipped.has(index));
        expect(counter.state().n).toBe(
          kept.reduce((n, amount) => (amount ? n + amount : n * 2), 0),
        );
        expect(counter.heard).toBe(amounts.length);
      }),
    );
  });

  it("reruns another service's nested mutation once, and shows listeners one change", () => {
    const { monitor, counter } = start();
    const log = box('log', { lines: [] as number[] });
    counter.add(1);
    counter.double(() => log.edit((draft) => void draft.lines.push(counter.state().n)));
    const seen = collect(log.listen('lines'));
    monitor.skip('add');
    expect(seen).toEqual([[2], [0]]);
  });

  it('leaves out a whole commit', () => {
    const { monitor, counter, store } = start();
    counter.add(1);
    store.transaction(() => [counter.add(2), counter.double()]);
    monitor.skip('double');
    expect(counter.state().n).toBe(1);
  });

  it('starts no action again', async () => {
    const { monitor, counter } = start();
    const body = jest.fn(async () => undefined);
    const save = inContext(() => action(counter, 'save', body));
    counter.add(1);
    counter.double(save);
    await flush();
    monitor.skip('add');
    expect([counter.state().n, body.mock.calls.length]).toEqual([0, 1]);
  });

  it('reports a mutation that throws without the skipped one, and goes on', () => {
    const { monitor, errors } = setUpMonitor();
    const list = box('list', { rows: [] as { done?: boolean }[], n: 0 });
    list.edit((draft) => void draft.rows.push({}), 'push');
    list.edit((draft) => void (draft.rows[0].done = true));
    list.edit((draft) => void draft.n++);
    monitor.skip('push');
    expect([list.state(), errors[0].code]).toEqual([{ rows: [], n: 1 }, 'REPLAY_FAILED']);
  });

  it("replays a plain class's assignments, and an imported history, key by key", () => {
    const { monitor } = setUpMonitor();
    const user = inContext(() => stateful({ first: '', last: '' }, 'user'));
    user.first = 'Ada';
    user.last = 'King';
    monitor.skip('user.first');
    expect([user.first, user.last]).toEqual(['', 'King']);

    const history = [
      ['', ''],
      ['A', ''],
      ['A', 'B'],
    ];
    monitor.import(...history.map(([first, last]) => ({ user: { first, last } })));
    monitor.skip('step 1');
    expect([user.first, user.last]).toEqual(['', 'B']);
  });

  it('leaves a pending optimistic change able to succeed', async () => {
    const { monitor, counter, errors } = start();
    const reply = deferred();
    const save = inContext(() =>
      action(counter, 'save', (run) => {
        run.optimistic(() => counter.double());
        return reply.promise;
      }),
    );
    counter.add(1);
    const result = save();
    counter.add(10);
    monitor.skip('add');
    reply.resolve();
    expect([(await result).status, counter.state().n, errors]).toEqual(['success', 10, []]);
  });
});
