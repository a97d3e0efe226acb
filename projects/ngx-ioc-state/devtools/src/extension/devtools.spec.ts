import { PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { action, IocService, Mutation, provideIocState } from 'ngx-ioc-state';
import { devtools } from 'ngx-ioc-state/devtools';
import { box, Box, create, flush, inScope, setUp } from '../../../test/kit';
import { setUpMonitor } from '../../test/monitor';

class Notes extends IocService<{ list: unknown[] }> {
  readonly load = action(this, 'notes.load', async (run) => {
    this.add(await run.call(Promise.resolve('loaded')));
    return 1;
  });

  constructor() {
    super('notes', { list: [] });
  }

  @Mutation() add(note: unknown) {
    this.draft.list.push(note);
  }
}

describe('devtools', () => {
  it('sends each mutation and action with its state', async () => {
    const { monitor } = setUpMonitor();
    await create(Notes).load();
    expect(monitor.lines.slice(2)).toEqual([
      { action: { type: 'notes.load' }, state: { notes: { list: [] } } },
      { action: { type: 'notes.add', payload: 'loaded' }, state: { notes: { list: ['loaded'] } } },
      {
        action: { type: 'notes.load success', payload: 1 },
        state: { notes: { list: ['loaded'] } },
      },
    ]);
  });

  it('never shows half of a commit, nor one that was taken back', () => {
    const { monitor, store } = setUpMonitor();
    const notes = create(Notes);
    store.transaction(() => [notes.add(1), notes.add(2)]);
    expect(() => store.transaction(() => [notes.add(3), JSON.parse('')])).toThrow();
    expect(monitor.lines.slice(2).map(({ state }) => state.notes.list)).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });

  it('makes one entry of the services that come or go together', async () => {
    const { monitor } = setUpMonitor();
    const [first] = [1, 2].map((n) => inScope(() => new Box('row', { n }, { scoped: true })));
    await flush();
    first.destroy();
    await flush();
    expect(monitor.lines.slice(1).map(({ action, state }) => [action.payload, state])).toEqual([
      [
        { added: ['row#1', 'row#2'], removed: [] },
        { 'row#1': { n: 1 }, 'row#2': { n: 2 } },
      ],
      [{ added: [], removed: ['row#1'] }, { 'row#2': { n: 2 } }],
    ]);
  });

  it('does nothing without the extension', () => {
    const { errors } = setUp(provideIocState({ plugins: [devtools()] }));
    const notes = create(Notes);
    notes.add(1);
    expect([notes.state().list, errors]).toEqual([[1], []]);
  });

  it('does not connect on the server', () => {
    const { monitor } = setUpMonitor({}, { provide: PLATFORM_ID, useValue: 'server' });
    expect(monitor.connected).toBe(false);
  });

  it('disconnects with the application', async () => {
    const { monitor, errors } = setUpMonitor();
    create(Notes);
    TestBed.resetTestingModule();
    await flush();
    expect([monitor.connected, monitor.types(), errors]).toEqual([false, ['@@INIT'], []]);
  });

  it.each([0, 1, 2.5, NaN, Infinity])('reports a maxAge of %p, and stays off', (maxAge) => {
    const { monitor, errors } = setUpMonitor({ maxAge });
    expect([monitor.connected, errors[0].code]).toEqual([false, 'BAD_OPTION']);
  });

  it('reports a failing extension once, and catches up when it works again', () => {
    const { monitor, errors } = setUpMonitor();
    const notes = create(Notes);
    monitor.failure = new Error('gone');
    notes.add(1);
    notes.add(2);
    monitor.failure = undefined;
    notes.add(3);
    expect(errors).toMatchObject([{ code: 'TOOL_FAILED', cause: { message: 'gone' } }]);
    expect(monitor.lines.slice(2).map(({ action }) => action.payload)).toEqual([1, 2, 3]);
  });

  describe('the dispatcher', () => {
    it.each([
      ['{"type":"notes.add","payload":"it\'s, }"}', "it's, }"],
      [
        `{\n type: 'notes.add',\n payload: { a: 'b: "c" \\'d\\'', e: [1,], },\n}`,
        { a: `b: "c" 'd'`, e: [1] },
      ],
      ["{ type: 'notes.add', payload: { $date: '2020-01-01' } }", new Date('2020-01-01')],
      [' notes.add ', undefined],
    ])('takes %j', (payload, note) => {
      const { monitor } = setUpMonitor();
      const notes = create(Notes);
      monitor.post({ type: 'ACTION', payload });
      expect(notes.state().list).toEqual([note]);
    });

    it.each(['', '{', "{ type: '' }", "{ type: 'notes.add', payload: Math.random() }"])(
      'reports %j, and runs nothing',
      (payload) => {
        const { monitor, errors, bus } = setUpMonitor();
        create(Notes);
        monitor.post({ type: 'ACTION', payload });
        expect([errors.map(({ code }) => code), bus]).toEqual([['TOOL_FAILED'], []]);
      },
    );
  });

  describe('import', () => {
    it('goes to the last state, and leaves alone the services that it does not name', () => {
      const { monitor } = setUpMonitor();
      const [notes, other] = [create(Notes), box('other', { n: 0 })];
      other.edit({ n: 1 });
      monitor.import({ notes: { list: [1] } }, { notes: { list: [1, 2] } });
      expect([notes.state().list, other.state().n]).toEqual([[1, 2], 1]);
      monitor.jump('@@INIT');
      expect([notes.state().list, other.state().n]).toEqual([[1], 1]);
    });

    it("applies a lazy service's part when it loads, and only then", async () => {
      const { monitor } = setUpMonitor();
      monitor.import({ notes: { list: [1] } }, { notes: { list: [1, 2] } });
      box('other', { n: 0 }).edit({ n: 1 });
      const first = inScope(() => new Notes());
      expect(first.value.state().list).toEqual([1, 2]);
      await flush();
      expect(monitor.last().state).toEqual({ notes: { list: [1, 2] }, other: { n: 1 } });
      first.destroy();
      expect(create(Notes).state().list).toEqual([]);
    });

    it('keeps the live value where the export left something out', () => {
      const { monitor } = setUpMonitor({ redact: ['token'] });
      const node = document.createElement('div');
      const user = box('user', { session: { token: 'secret', node, n: 1 } });
      user.edit({});
      const exported = monitor.last().state;
      user.edit((draft) => void (draft.session.n = 2));
      monitor.import(exported);
      expect(user.state().session).toEqual({ token: 'secret', node, n: 1 });
    });

    it('keeps no more than maxAge entries', () => {
      const { monitor } = setUpMonitor({ maxAge: 2 });
      monitor.import(...[1, 2, 3].map((n) => ({ box: { n } })));
      expect(monitor.lines.map(({ state }) => state.box.n)).toEqual([2, 3]);
    });

    it.each([
      [[]],
      [[null]],
      [[[]]],
      [[{ notes: { list: [2] } }, { notes: 5 }]],
      [[{ notes: { list: { $map: 1 } } }]],
      [[{ notes: { list: { $bigint: 'x' } } }]],
    ])('refuses the states %j, and changes nothing', (states) => {
      const { monitor, errors } = setUpMonitor();
      const notes = create(Notes);
      notes.add(1);
      monitor.import(...states);
      expect([notes.state().list, errors[0].code]).toEqual([[1], 'TOOL_FAILED']);
      expect(monitor.last().action.type).toBe('notes.add');
    });
  });
});
