// The built package is partly compiled, and needs the compiler to finish it.
import '@angular/compiler';
import {
  createEnvironmentInjector,
  ErrorHandler,
  Injector,
  NgZone,
  PLATFORM_ID,
  runInInjectionContext,
  ɵINJECTOR_SCOPE,
  ɵNoopNgZone,
} from '@angular/core';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { IocService, provideIocState } from '../../dist/ngx-ioc-state/fesm2022/ngx-ioc-state.mjs';
import { devtools } from '../../dist/ngx-ioc-state/fesm2022/ngx-ioc-state-devtools.mjs';
import { installExtension } from './extension.mjs';

class Counter extends IocService {
  constructor(name = 'counter') {
    super(name, { n: 0 });
  }
  add(amount) {
    this.mutate((draft) => void (draft.n += amount), `add ${amount}`);
  }
  put(values) {
    this.mutate(values, 'put');
  }
}

/** Starts an application beside a fresh extension, with a counter that has had `amounts` added. */
function start(amounts = [], options = {}, settings = undefined) {
  const monitor = installExtension(settings);
  const errors = [];
  const injector = createEnvironmentInjector(
    [
      { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
      { provide: PLATFORM_ID, useValue: 'browser' },
      { provide: NgZone, useValue: new ɵNoopNgZone() },
      { provide: ErrorHandler, useValue: { handleError: (error) => errors.push(error) } },
      { provide: Counter, useFactory: () => new Counter() },
      provideIocState({ services: [Counter] }),
      provideIocState({ plugins: [devtools(options)] }),
    ],
    Injector.NULL,
  );
  const counter = injector.get(Counter);
  for (const amount of amounts) counter.add(amount);
  return {
    monitor,
    errors,
    counter,
    count: () => counter.state().n,
    counts: () => monitor.states().map((states) => states.counter.n),
    load: (name) => runInInjectionContext(injector, () => new Counter(name)),
  };
}

test('the monitor lists each mutation with its state, under the given name', () => {
  const { monitor, counts } = start([1, 2], { name: 'Shop' });
  assert.equal(monitor.options().name, 'Shop');
  assert.deepEqual(monitor.types(), ['@@INIT', 'add 1', 'add 2']);
  assert.deepEqual(counts(), [0, 1, 3]);
});

test('jumps by id and by index reach the state that the monitor shows, once it has trimmed', () => {
  const { monitor, count, counts } = start([1, 2, 4, 8, 16], { maxAge: 3 });
  assert.deepEqual(counts(), [7, 15, 31]);
  const sent = monitor.posted.length;
  monitor.lifted().stagedActionIds.forEach((actionId, index) => {
    monitor.click('JUMP_TO_ACTION', { actionId });
    assert.equal(count(), counts()[index]);
    monitor.click('JUMP_TO_STATE', { index: 2 - index });
    assert.equal(count(), counts()[2 - index]);
  });
  assert.equal(monitor.posted.length, sent);
});

test('skip reruns what follows, sweep drops it, and later ids still agree', () => {
  const { monitor, counter, count, counts } = start([1, 2, 4]);
  monitor.click('TOGGLE_ACTION', { id: 2 });
  assert.deepEqual([count(), counts(), monitor.lifted().skippedActionIds], [5, [0, 1, 1, 5], [2]]);
  monitor.click('SWEEP');
  counter.add(8);
  counter.add(16);
  assert.deepEqual(counts(), [0, 1, 5, 13, 29]);
  monitor.click('JUMP_TO_ACTION', { actionId: monitor.lifted().stagedActionIds[3] });
  assert.equal(count(), 13);
});

test('commit, revert and reset each start a new history', () => {
  const { monitor, counter, count, counts } = start([1]);
  monitor.click('COMMIT');
  counter.add(2);
  assert.deepEqual(counts(), [1, 3]);
  monitor.click('ROLLBACK');
  assert.deepEqual([count(), counts()], [1, [1]]);
  monitor.click('RESET');
  assert.deepEqual([count(), counts()], [0, [0]]);
});

test('a pause records nothing, and the history catches up after it', () => {
  const { monitor, counter, count, counts } = start([1]);
  monitor.click('PAUSE_RECORDING', { status: true });
  counter.add(2);
  assert.deepEqual([monitor.lifted().isPaused, counts()], [true, [0, 1]]);
  monitor.click('PAUSE_RECORDING', { status: false });
  counter.add(4);
  assert.deepEqual([monitor.lifted().isPaused, counts()], [false, [0, 1, 3, 7]]);
  monitor.click('JUMP_TO_ACTION', { actionId: monitor.lifted().stagedActionIds[2] });
  assert.equal(count(), 3);
});

test('a change made in the past moves the monitor to the new present', () => {
  const { monitor, counter, counts } = start([1, 2]);
  monitor.click('JUMP_TO_ACTION', { actionId: 1 });
  counter.add(10);
  assert.deepEqual(counts(), [0, 1, 3, 1, 11]);
  assert.equal(monitor.lifted().currentStateIndex, 4);
});

test('an export comes back in another app, rich values and a lazy service included', () => {
  const values = {
    when: new Date(5),
    byId: new Map([[1, new Set([2n])]]),
    odd: [undefined, NaN, { $jsan: 'd0', $date: 'text' }],
  };
  const first = start([1]);
  first.load('lazy').add(7);
  first.counter.put(values);

  const second = start();
  second.monitor.import(first.monitor.export());
  assert.deepEqual(second.counter.state(), { n: 1, ...values });
  assert.deepEqual(second.monitor.types(), first.monitor.types());
  assert.deepEqual(second.monitor.states(), first.monitor.states());
  assert.equal(second.load('lazy').state().n, 7);
  assert.deepEqual(second.errors, []);
});

test('importing some other JSON changes nothing, and the monitor is told', () => {
  const { monitor, errors, count, counts } = start([1]);
  monitor.import('{"name":"a package"}');
  assert.deepEqual([count(), counts(), errors[0].code], [1, [0, 1], 'TOOL_FAILED']);
  assert.equal(monitor.posted.at(-1).type, 'ERROR');
});

test("an action typed in the dispatcher's own style is dispatched", (context) => {
  context.mock.method(console, 'warn', () => undefined);
  const { monitor } = start();
  monitor.type("{\n  type: 'hello',\n  payload: [1],\n}");
  assert.deepEqual(monitor.lifted().actionsById[1].action, { type: 'hello', payload: [1] });
});

test('a bigint, a cycle and 50 MB of text pass through in small messages', () => {
  const { monitor, counter, errors } = start();
  const cycle = {};
  cycle.self = cycle;
  counter.put({ big: 1n, cycle, text: 'x'.repeat(50_000_000) });
  assert.deepEqual(monitor.states()[1].counter, {
    n: 0,
    big: { $bigint: '1' },
    cycle: { self: { $omitted: 'cycle' } },
    text: { $omitted: 'too large' },
  });
  assert.ok(JSON.stringify(monitor.posted).length < 2000);
  assert.deepEqual(errors, []);
});

test('a redacted value is in no message, the first and whole histories included', () => {
  const { monitor, counter } = start([1], { redact: ['token'] });
  counter.put({ token: 'hunter2' });
  monitor.click('TOGGLE_ACTION', { id: 1 });
  monitor.click('COMMIT');
  assert.deepEqual(monitor.states(), [{ counter: { n: 0, token: { $omitted: 'redacted' } } }]);
  assert.doesNotMatch(JSON.stringify(monitor.posted), /hunter2/);
});

for (const settings of [
  { filter: 'DENYLIST_SPECIFIC', denylist: 'add 2' },
  { filter: 'ALLOWLIST_SPECIFIC', allowlist: 'add 4' },
]) {
  test(`the user's ${settings.filter} filter breaks neither jump nor skip`, () => {
    const { monitor, errors, count, counts } = start([1, 2, 4], {}, settings);
    monitor.click('TOGGLE_ACTION', { id: 1 });
    monitor.click('JUMP_TO_ACTION', { actionId: 2 });
    assert.deepEqual([count(), counts(), errors], [2, [0, 0, 2, 6], []]);
  });
}

test('a monitor that has lost its history gets it back when it opens', () => {
  const { monitor, count, counts } = start([1, 2]);
  const options = monitor.options();
  monitor.sleepAndWake();
  assert.deepEqual([counts(), monitor.options()], [[0, 1, 3], options]);
  monitor.click('JUMP_TO_ACTION', { actionId: 1 });
  assert.equal(count(), 1);
});

test('a paused monitor follows a skip, gets its history back, and records again', () => {
  const { monitor, counter, count, counts } = start([1, 2]);
  monitor.click('PAUSE_RECORDING', { status: true });
  monitor.click('TOGGLE_ACTION', { id: 1 });
  assert.deepEqual([count(), counts()], [2, [0, 0, 2]]);
  monitor.sleepAndWake();
  assert.deepEqual([monitor.lifted().isPaused, counts()], [true, [0, 0, 2]]);
  monitor.click('COMMIT');
  assert.deepEqual([monitor.lifted().isPaused, counts()], [true, [2]]);
  monitor.click('PAUSE_RECORDING', { status: false });
  counter.add(4);
  assert.deepEqual([monitor.lifted().isPaused, counts()], [false, [2, 6]]);
});
