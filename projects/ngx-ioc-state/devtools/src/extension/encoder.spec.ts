import fc from 'fast-check';
import { field } from 'ngx-ioc-state';
import { DevtoolsOptions } from 'ngx-ioc-state/devtools';
import { box } from '../../../test/kit';
import { setUpMonitor } from '../../test/monitor';

function send(values: object, options?: DevtoolsOptions, type?: string) {
  const { monitor, errors } = setUpMonitor(options);
  const service = box<any>('box', {});
  service.edit(values, type);
  const { action, state } = monitor.last();
  return { monitor, errors, service, payload: action.payload, state: state.box };
}

describe('what devtools sends', () => {
  it('comes back as itself through an import', () => {
    const key = fc.oneof(fc.string(), fc.constantFrom('$date', '$$map', '$omitted', '__proto__'));
    const anything = fc.anything({
      key,
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
    });
    fc.assert(
      fc.property(anything, (value) => {
        const { monitor, service, state } = send({ value });
        service.edit({ value: 'other' });
        monitor.import({ box: state });
        expect(fc.stringify(service.state().value)).toBe(fc.stringify(value));
      }),
    );
  });

  it('names a DOM node, a function, an error and a cycle without walking them', () => {
    const cycle: any = { list: [] };
    cycle.list.push(cycle);
    const { state, errors } = send({
      node: document.body,
      run: () => 1,
      error: new RangeError('far'),
      cycle,
    });
    expect(state).toEqual({
      node: { $omitted: 'HTMLBodyElement' },
      run: { $omitted: 'function' },
      error: { $omitted: 'RangeError', message: 'far' },
      cycle: { list: [{ $omitted: 'cycle' }] },
    });
    expect(errors).toEqual([]);
  });

  it('leaves out 50 MB but not the keys beside it, and can still travel to it', () => {
    const pages = Array.from({ length: 50 }, () => 'x'.repeat(1_000_000));
    const { monitor, service, state, payload } = send({ pages, n: 1 }, {}, 'big');
    expect([state, payload]).toEqual([
      { pages: { $omitted: 'too large' }, n: 1 },
      { $omitted: 'too large' },
    ]);
    service.edit({ pages: [] });
    monitor.jump('big');
    expect(service.state().pages).toBe(pages);
  });

  it('bounds a message that is large only in sum', () => {
    const page = 'x'.repeat(900_000);
    const { state } = send({ a: page, b: [page], c: { page } });
    expect([state.a.length, state.b.length, state.c]).toEqual([
      900_000,
      1,
      { $omitted: 'too large' },
    ]);
  });

  it('cuts off a chain that grows deeper with each mutation', () => {
    const { monitor, service } = send({ chain: null });
    for (let i = 0; i < 150; i++) service.edit({ chain: [service.state().chain] });
    expect(JSON.stringify(monitor.last().state.box.chain)).toBe(
      `${'['.repeat(101)}{"$omitted":"too deep"}${']'.repeat(101)}`,
    );
  });

  it('does not walk the rows that have not changed', () => {
    const redact = jest.fn((_key: string, value: unknown) => value);
    const { service } = send(
      { rows: Array.from({ length: 1000 }, (_, id) => ({ id })) },
      { redact },
    );
    redact.mockClear();
    service.edit((draft: any) => void (draft.rows[5].id = -1));
    expect(redact.mock.calls.map(([key]) => key)).toEqual(['box', 'rows', 'id']);
  });

  describe('redact', () => {
    const hidden = { $omitted: 'redacted' };

    it('hides listed keys at any depth, in Maps, and in payloads', () => {
      const { state, payload } = send(
        { a: [{ pin: 1 }], b: new Map([['pin', 2]]) },
        { redact: ['pin'] },
      );
      expect(state).toEqual({ a: [{ pin: hidden }], b: { $map: [['pin', hidden]] } });
      expect(payload).toEqual(state);
    });

    it.each(['user.password', 'user', 'password'])(
      'hides the payload of user.password by %p',
      (key) => {
        expect(send({ a: 1 }, { redact: [key] }, 'user.password').payload).toEqual(hidden);
      },
    );

    it('hides a whole state by its name', () => {
      expect(send({ a: 1 }, { redact: ['box'] }).state).toEqual(hidden);
    });

    it('hides each scoped state by the name that they share', () => {
      const { monitor } = setUpMonitor({ redact: ['card'] });
      box('card', { number: 1 }, { scoped: true }).edit({ number: 2 });
      expect(monitor.last().state).toEqual({ 'card#1': hidden });
    });

    it("hides an action's result and error with its arguments", () => {
      for (const type of ['auth.login success', 'auth.login error']) {
        expect(send({ a: 1 }, { redact: ['auth.login'] }, type).payload).toEqual(hidden);
      }
    });

    it.each<[string, DevtoolsOptions['redact']]>([
      ['a list', ['password']],
      ['a function', (key, value) => (key === 'password' ? '****' : value)],
    ])('hides a string that %s redacts where a payload holds it under no key', (_, redact) => {
      const { monitor } = setUpMonitor({ redact });
      const user = box('user', { login: { name: '', password: '' } });
      field(user, 'login', 'name').set('ada');
      field(user, 'login', 'password').set('hunter2');
      field(user, 'login', 'password').set('hunter2');
      const payloads = () => monitor.lines.slice(2, 5).map(({ action }) => action.payload);
      expect(payloads()).toEqual(['ada', hidden, hidden]);

      const others = Array.from({ length: 2000 }, (_, n) => ({ password: `other ${n}` }));
      box('others', { others }).edit({});
      monitor.post({ type: 'START' });
      expect(payloads()).toEqual(['ada', hidden, hidden]);
    });

    it("sends what a function returns, and leaves the app's own value for time travel", () => {
      const redact = (key: string, value: unknown) => (key === 'pin' ? '****' : value);
      const { monitor, service, state } = send({ pin: 1234 }, { redact }, 'first');
      service.edit({ pin: 0 });
      monitor.jump('first');
      expect([state, service.state()]).toEqual([{ pin: '****' }, { pin: 1234 }]);
    });

    it('hides a value for which the function throws, and reports that once', () => {
      const redact = (key: string, value: any) => (key === 'pin' ? value.slice(2) : value);
      const { state, errors } = send({ pin: 1234, n: 1 }, { redact });
      expect([state, errors.map(({ code }) => code)]).toEqual([
        { pin: hidden, n: 1 },
        ['TOOL_FAILED'],
      ]);
    });
  });
});
