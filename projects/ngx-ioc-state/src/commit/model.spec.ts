import fc from 'fast-check';
import { IMutation, OnMutation } from 'ngx-ioc-state';
import { Box, inContext, setUp } from '../../test/kit';

type Key = 'n' | 'list';
interface State {
  n: number;
  list: number[];
}
/** A mutation that writes, calls others, writes again, and may throw or swallow a throw. */
interface Call {
  id: number;
  target: number;
  key: Key;
  inner: Call[];
  ending: 'return' | 'throw' | 'swallow' | 'ping';
}

const target = fc.integer({ min: 0, max: 1 });
const key = fc.constantFrom<Key>('n', 'list');
const callTree = (depth: number): fc.Arbitrary<Call> =>
  fc.record({
    id: fc.integer({ min: 1, max: 99 }),
    target,
    key,
    inner: depth ? fc.array(callTree(depth - 1), { maxLength: 2 }) : fc.constant([]),
    ending: fc.constantFrom(
      ...(['return', 'return', 'return', 'ping', 'ping', 'swallow', 'throw'] as const),
    ),
  });
const command = fc.oneof(
  fc.record({ calls: fc.array(callTree(2), { minLength: 1, maxLength: 2 }) }),
  fc.record({ subscribe: fc.record({ target, key, bySelector: fc.boolean() }) }),
  fc.record({ unsubscribe: fc.nat() }),
);

function write(state: State, { key, id }: Call) {
  if (key === 'n') state.n = (state.n * 3 + id) % 5;
  else state.list.push(id);
}
const typeOf = (call: Call) => (call.ending === 'ping' ? 'ping' : `call ${call.id}`);
const flatten = (call: Call): Call[] => [call, ...call.inner.flatMap(flatten)];
const echo: Call = { id: 7, target: 1, key: 'n', inner: [], ending: 'return' };

/** The contract, with no concern for speed: copy everything, then tell everyone. */
class Model {
  states: State[] = [0, 1].map(() => ({ n: 0, list: [] }));
  bus: string[] = [];
  listeners: { target: number; key: Key; values: unknown[]; active: boolean }[] = [];

  commit(calls: Call[]) {
    const all = calls.flatMap(flatten);
    if (all.some(({ ending }) => ending === 'throw')) return false;
    const next: State[] = JSON.parse(JSON.stringify(this.states));
    const apply = (call: Call) => {
      write(next[call.target], call);
      call.inner.forEach(apply);
      write(next[call.target], call);
    };
    calls.forEach(apply);
    for (const { target, key, values, active } of this.listeners) {
      if (active && `${next[target][key]}` !== `${this.states[target][key]}`)
        values.push(next[target][key]);
    }
    this.states = next;
    this.bus.push(...all.map(typeOf));
    for (const call of all) if (call.ending === 'ping') this.commit([echo]);
    return true;
  }
}

it('behaves like the reference model for any mix of mutations, throws and subscriptions', () => {
  fc.assert(
    fc.property(fc.array(command, { maxLength: 15 }), (commands) => {
      const app = setUp();
      const model = new Model();
      const run = (call: Call): void =>
        services[call.target].edit((draft) => {
          write(draft, call);
          for (const inner of call.inner) {
            try {
              run(inner);
            } catch (error) {
              if (call.ending !== 'swallow') throw error;
            }
          }
          write(draft, call);
          if (call.ending === 'throw') throw new Error('boom');
        }, typeOf(call));
      class Reacting extends Box<State> {
        @OnMutation('ping') react(_: IMutation) {
          run(echo);
        }
      }
      const services = inContext(() => [
        new Reacting('a', { n: 0, list: [] }),
        new Box<State>('b', { n: 0, list: [] }),
      ]);
      const heard: { values: unknown[]; stop(): void }[] = [];

      for (const step of commands) {
        if ('calls' in step) {
          const { calls } = step;
          const real = () =>
            calls.length > 1 ? app.store.transaction(() => calls.forEach(run)) : run(calls[0]);
          if (model.commit(calls)) real();
          else expect(real).toThrow('boom');
        } else if ('subscribe' in step) {
          const { target, key, bySelector } = step.subscribe;
          const values: unknown[] = [];
          const source = bySelector
            ? services[target].listen((s) => s[key])
            : services[target].listen(key);
          const subscription = source.subscribe((value) => values.push(value));
          heard.push({ values, stop: () => subscription.unsubscribe() });
          model.listeners.push({ target, key, values: [model.states[target][key]], active: true });
        } else if (heard.length) {
          heard[step.unsubscribe % heard.length].stop();
          model.listeners[step.unsubscribe % heard.length].active = false;
        }
        expect(services.map((service) => service.state())).toEqual(model.states);
        expect(services.map((s) => ({ n: s.signal('n')(), list: s.signal('list')() }))).toEqual(
          model.states,
        );
      }
      expect(heard.map(({ values }) => values)).toEqual(
        model.listeners.map(({ values }) => values),
      );
      expect([app.types(), app.errors]).toEqual([model.bus, []]);
    }),
    { numRuns: 300 },
  );
});
