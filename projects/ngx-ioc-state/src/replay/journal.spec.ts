import { computed } from '@angular/core';
import fc from 'fast-check';
import { action, OnMutation, stateOf } from 'ngx-ioc-state';
import { countSurvivors } from '../../test/gc';
import { Box, box, collect, flush, inContext, inScope, setUp } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));

describe('an optimistic change', () => {
  it.each([
    [0, 1],
    [1, 0],
  ])(
    'leaves the original list when two overlapping adds fail in the order %i, %i',
    async (first, second) => {
      const service = box('a', { list: ['x'] });
      const runs = ['a', 'b'].map((item) =>
        optimistically(() => service.edit((draft) => void draft.list.push(item))),
      );
      expect(service.state().list).toEqual(['x', 'a', 'b']);
      await runs[first].fail();
      expect(service.state().list).toEqual(['x', first ? 'a' : 'b']);
      await runs[second].fail();
      expect(service.state().list).toEqual(['x']);
    },
  );

  it('leaves +1 when the first of two +1 fails, as one change with no repeated reaction', async () => {
    const react = jest.fn();
    class Counter extends Box<{ n: number; log: string[] }> {
      @OnMutation('plus') react() {
        react();
      }
    }
    const counter = inContext(() => new Counter('a', { n: 0, log: [] }));
    const [first, second] = [1, 2].map(() =>
      optimistically(() => counter.edit((draft) => void draft.n++, 'plus')),
    );
    counter.edit((draft) => void draft.log.push('later'));
    const [values, logs] = [collect(counter.listen('n')), collect(counter.listen('log'))];
    await first.fail();
    await second.succeed();
    expect([values, logs, react.mock.calls.length]).toEqual([[2, 1], [['later']], 2]);
    expect(app.types().slice(-3)).toEqual(['a.rollback', 'save error', 'save success']);
  });

  it('is rolled back on cancel, also from inside a transaction', () => {
    const service = box('a', { n: 0 });
    const run = optimistically(() => service.edit((draft) => void (draft.n += 1)));
    app.store.transaction(() => {
      run.cancel();
      service.edit((draft) => void (draft.n += 10));
    });
    expect(service.state().n).toBe(10);
  });

  it('replays the states that read it, even through a cached computed, and no others', async () => {
    const [cart, totals, other] = [
      box('cart', { n: 1 }),
      box('totals', { sum: 0 }),
      box('other', { n: 0 }),
    ];
    const double = computed(() => cart.signal('n')() * 2);
    const unrelated = jest.fn((draft: { n: number }) => void draft.n++);
    const run = optimistically(() => cart.edit({ n: 5 }));
    double();
    totals.edit((draft) => void (draft.sum += double()));
    other.edit(unrelated);
    await run.fail();
    expect([totals.state().sum, double(), unrelated.mock.calls.length]).toEqual([2, 2, 1]);
  });

  it('skips and reports a transaction whose replay throws', async () => {
    const [rows, log] = [box('rows', { list: [] as { n: number }[] }), box('log', { n: 0 })];
    const run = optimistically(() => rows.edit((draft) => void draft.list.push({ n: 0 })));
    app.store.transaction(() => {
      log.edit((draft) => void (draft.n += 1));
      rows.edit((draft) => void draft.list[0].n++, 'bump');
    });
    log.edit((draft) => void (draft.n += 10));
    await run.fail();
    expect([rows.state().list, log.state().n]).toEqual([[], 10]);
    expect(app.errors.map(({ message }) => message)).toEqual([
      expect.stringMatching(/REPLAY_FAILED: "bump"/),
    ]);
  });

  it('warns when a fixed value may carry the failed change, and only then', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const service = box('a', { list: [1], flag: false });
    const run = optimistically(() => service.edit((draft) => void draft.list.push(2)));
    service.edit({ flag: true });
    service.edit({ list: [...service.state().list, 3] }, 'append');
    await run.fail();
    expect(service.state()).toEqual({ list: [1, 2, 3], flag: true });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"append" set "list"/)]]);
    warn.mockRestore();
  });

  it('is rolled back whatever a plugin says', async () => {
    const beforeValueChange = ({ newValue }: { newValue: unknown }) => {
      if (newValue === 0) throw new Error('never back');
    };
    const service = box('a', { n: 0 }, { plugins: [{ beforeValueChange }] });
    await optimistically(() => service.edit({ n: 1 })).fail();
    expect(service.state().n).toBe(0);
  });

  it('replays what a service that has since been destroyed did to a live one', async () => {
    const root = box('root', { n: 0 });
    const dialog = inScope(() => new Box('dialog', {}));
    const run = optimistically(() => root.edit((draft) => void (draft.n += 1)));
    dialog.value.edit(() => root.edit((draft) => void (draft.n += 10)));
    dialog.destroy();
    await run.fail();
    expect(root.state().n).toBe(10);
  });

  it('does not start an action again when the mutation that called it is replayed', async () => {
    const service = box('a', { n: 0 });
    const body = jest.fn();
    const ping = inContext(() => action({}, 'ping', body));
    const run = optimistically(() => service.edit({ n: 1 }));
    service.edit(() => void ping());
    await run.fail();
    expect(body).toHaveBeenCalledTimes(1);
  });

  it('is refused inside a mutation', async () => {
    const service = box('a', { n: 0 });
    service.edit(() => void optimistically(() => service.edit({ n: 1 })));
    await flush();
    expect([service.state().n, app.errors.map(({ code }) => code)]).toEqual([
      0,
      ['OPTIMISTIC_IN_MUTATION'],
    ]);
  });

  it('holds later mutations only while it is pending', async () => {
    const service = box('a', { value: {} });
    const churn = () =>
      Array.from({ length: 20 }, () => {
        const value = {};
        service.edit({ value });
        service.edit({ value: {} });
        return new WeakRef(value);
      });
    const unrecorded = churn();
    app.bus.length = 0;
    expect(await countSurvivors(unrecorded)).toBe(0);
    const run = optimistically(() => service.edit({ value: {} }));
    const recorded = churn();
    app.bus.length = 0;
    expect(await countSurvivors(recorded)).toBe(20);
    await run.succeed();
    expect(await countSurvivors(recorded)).toBe(0);
  }, 30_000);
});

describe('any interleaving of runs and mutations over two services', () => {
  interface State {
    n: number;
    list: number[];
  }
  const op = fc.record({
    kind: fc.constantFrom('mix', 'push', 'shift', 'copy', 'nested', 'ifOdd', 'reset'),
    target: fc.integer({ min: 0, max: 1 }),
    value: fc.integer({ min: 1, max: 9 }),
  });
  type Op = typeof op extends fc.Arbitrary<infer T> ? T : never;
  const command = fc.oneof(
    fc.record({ ops: fc.array(op, { minLength: 1, maxLength: 2 }), optimistic: fc.boolean() }),
    fc.record({
      run: fc.nat(),
      ending: fc.constantFrom(...(['succeed', 'fail', 'cancel'] as const)),
    }),
    fc.record({ run: fc.nat(), more: op }),
  );
  const pair = (prefix: string) => [0, 1].map((i) => box<State>(prefix + i, { n: 0, list: [] }));

  function perform(services: Box<State>[], { kind, target, value }: Op) {
    const [self, other] = [services[target], services[1 - target]];
    if (kind === 'reset') return stateOf(self).reset();
    self.edit((draft) => {
      if (kind === 'mix') draft.n = (draft.n * 7 + value) % 101;
      if (kind === 'push') draft.list.push(value);
      if (kind === 'shift') draft.list.shift();
      if (kind === 'copy') draft.list.push(other.state().n);
      if (kind === 'nested' || (kind === 'ifOdd' && draft.n % 2))
        other.edit((inner) => void (inner.n += draft.list.length + 1));
    });
  }

  it('ends as if the failed runs had never happened', () =>
    fc.assert(
      fc.asyncProperty(fc.array(command, { maxLength: 25, size: 'max' }), async (commands) => {
        app = setUp();
        const services = pair('real');
        const pending: ReturnType<typeof optimistically>[] = [];
        const failed = new Set<unknown>();
        const script: { op: Op; owner?: unknown }[] = [];

        for (const [index, step] of commands.entries()) {
          if ('ops' in step) {
            const work = () => step.ops.forEach((each) => perform(services, each));
            const owner = step.optimistic ? optimistically(work) : void app.store.transaction(work);
            if (owner) pending.push(owner);
            script.push(...step.ops.map((each) => ({ op: each, owner })));
          } else if (pending.length && 'more' in step) {
            const owner = pending[step.run % pending.length];
            owner.more(() => perform(services, step.more));
            script.push({ op: step.more, owner });
          } else if (pending.length && 'ending' in step) {
            const [owner] = pending.splice(step.run % pending.length, 1);
            await owner[step.ending]();
            if (step.ending !== 'succeed') failed.add(owner);

            const fresh = pair(`fresh${index}-`);
            for (const entry of script) if (!failed.has(entry.owner)) perform(fresh, entry.op);
            expect(services.map((service) => service.state())).toEqual(
              fresh.map((service) => service.state()),
            );
          }
        }
        expect(app.errors).toEqual([]);
      }),
      { numRuns: 300 },
    ));
});
