import { IocService, Mutation } from 'ngx-ioc-state';
import { inContext, setUp } from '../../test/kit';

interface State {
  user: string | null;
  lines: unknown[];
}

class Session extends IocService<State> {
  @Mutation('out') forget(state?: State) {
    state!.user = null;
  }
  @Mutation('note') note(line: { text: string }) {
    line.text = line.text.trim();
    this.add(line.text);
  }
  @Mutation() add(name: string | string[], quantity = 1) {
    this.draft.lines.push([name, quantity]);
  }
}

let app: ReturnType<typeof setUp>;
let session: Session;
beforeEach(() => {
  app = setUp();
  session = inContext(() => new Session('session', { user: 'ada', lines: [] }));
});

it('gives a classic mutation the draft when it has no parameter for a dispatched payload', () => {
  const payload = { user: 'payload' };
  app.store.dispatch({ type: 'out', payload });
  expect([session.state().user, payload.user]).toEqual([null, 'payload']);
});

it('gives the payload to a classic mutation that tidies it and hands it on', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  app.store.dispatch('note', { text: ' tea ' });
  warn.mockRestore();
  expect(session.state().lines).toEqual([['tea', 1]]);
});

it.each<Parameters<Session['add']>>([['tea', 2], ['tea'], [['tea', 'milk']], [['tea'], 2]])(
  'makes the same call when the message of a method with a default is dispatched again (%#)',
  (...args) => {
    session.add(...args);
    app.store.dispatch(app.bus.at(-1)!);
    const line = [args[0], args[1] ?? 1];
    expect(session.state().lines).toEqual([line, line]);
  },
);
