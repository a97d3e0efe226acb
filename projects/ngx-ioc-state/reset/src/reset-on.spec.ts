import { PLATFORM_ID, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { action, call, OnMutation, provideIocState, receive } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { stateful } from 'ngx-ioc-state/plain';
import { resetOn } from 'ngx-ioc-state/reset';
import { NEVER, throwError } from 'rxjs';
import { countSurvivors } from '../../test/gc';
import {
  Box,
  box,
  collect,
  deferred,
  flush,
  inContext,
  inScope,
  setUp,
  thrownBy,
} from '../../test/kit';

let app: ReturnType<typeof setUp>;
const start = (types: string | string[] = 'signOut') =>
  (app = setUp(provideIocState({ plugins: [resetOn(types, { keep: ['theme', 'panel'] })] })));
const signOut = () => app.store.dispatch('signOut');

beforeEach(() => start());
afterEach(() => {
  TestBed.resetTestingModule();
  jest.restoreAllMocks();
  localStorage.clear();
  sessionStorage.clear();
});

describe('a sign-out', () => {
  it('puts each kind of state back in one commit that no plugin can refuse, bar the kept ones', () => {
    const beforeValueChange = ({ newValue }: { newValue: unknown }) => newValue || JSON.parse('');
    const user = box('user', { name: '' }, { plugins: [{ beforeValueChange }] });
    const scoped = box('editor', { name: '' }, { scoped: true });
    const kept = [box('theme', { name: '' }), box('panel', { name: '' }, { scoped: true })];
    const plain = inContext(() => stateful({ name: '' }, 'plain'));
    for (const service of [user, scoped, ...kept]) service.edit({ name: 'ann' });
    plain.name = 'ann';
    const seen = collect(
      app.store.listen((all) =>
        Object.values(all)
          .map((s) => s.name)
          .join(),
      ),
    );
    signOut();
    expect(seen).toEqual(['ann,ann,ann,ann,ann', ',,ann,ann,']);
    expect([app.types().slice(-2), app.errors]).toEqual([['signOut', 'ioc.reset'], []]);
  });

  it('comes after the reactions to it, and before those to ioc.reset', () => {
    class Activity extends Box<{ lines: string[] }> {
      @OnMutation(['signOut', 'noted', 'work cancelled', 'ioc.reset']) note({
        type,
      }: {
        type: string;
      }) {
        this.edit(({ lines }) => lines.push(type), type === 'signOut' ? 'noted' : 'quiet');
      }
    }
    const activity = inContext(() => new Activity('activity', { lines: [] }));
    void inContext(() => action({}, 'work', () => NEVER))();
    signOut();
    expect(activity.state().lines).toEqual(['ioc.reset']);
  });

  it('does not happen if its commit is taken back', () => {
    const user = box('user', { name: '' });
    user.edit({ name: 'ann' });
    expect(() => app.store.transaction(() => (signOut(), JSON.parse('')))).toThrow();
    expect(user.state().name).toBe('ann');
  });

  it('is not undone by a slow "who am I", by Undo or by retry', async () => {
    const user = box('user', { name: '' });
    const history = inContext(() => undoable(user));
    const [reply, sent] = [deferred<string>(), jest.fn()];
    const login = inContext(() =>
      action(user, 'login', async (run, password: string) => {
        sent(password);
        user.edit({ name: await run.call(reply.promise) });
      }),
    );
    for (const name of ['a', 'b']) user.edit({ name });
    history.undo();
    void login('secret');
    signOut();
    reply.resolve('ann');
    await flush();
    history.undo();
    history.redo();
    expect([await login.retry(), user.state().name, sent.mock.calls.length]).toEqual([
      { status: 'cancelled' },
      '',
      1,
    ]);
  });

  it('never sends a queued call, even one whose owner has ended', async () => {
    const [reply, sent] = [deferred(), jest.fn()];
    const dialog = inScope(() =>
      action({}, 'save', (_run, n: number) => (sent(n), reply.promise), { concurrency: 'queue' }),
    );
    [1, 2].forEach((n) => dialog.value(n));
    dialog.destroy();
    signOut();
    reply.resolve();
    await flush();
    expect(sent.mock.calls).toEqual([[1]]);
  });

  it('cancels a plain class’s generator', async () => {
    const reply = deferred<string>();
    class User {
      name = '';
      *load() {
        this.name = yield* call(reply.promise);
      }
    }
    const user = inContext(() => stateful(new User(), 'user'));
    user.load();
    signOut();
    reply.resolve('ann');
    await flush();
    expect(user.name).toBe('');
  });

  it('may follow the server’s answer, whose value is then forgotten too', async () => {
    start(['logout success', 'logout error']);
    const user = box('user', { name: '' });
    user.edit({ name: 'ann' });
    const logout = inContext(() => action(user, 'logout', async () => 'bye, ann'));
    expect([(await logout()).status, logout.value(), user.state().name]).toEqual([
      'success',
      undefined,
      '',
    ]);
  });

  it.each(['resolve', 'reject'] as const)(
    'lets a kept service’s run %s, and keeps nothing of the others for it',
    async (end) => {
      const [theme, user] = [box('theme', { dark: false }), box('user', { data: {} })];
      const reply = deferred();
      const save = inContext(() =>
        action(theme, 'save', (run) => run.call(reply.promise), {
          optimistic: () => theme.edit({ dark: true }),
        }),
      );
      void save();
      void inContext(() => action(theme, 'listen', () => NEVER))();
      const refs = [(work: () => void) => work(), (work: () => void) => receive(user, work)].map(
        (how) => {
          const data = {};
          how(() => user.edit({ data }));
          return new WeakRef(data);
        },
      );
      signOut();
      app.bus.length = 0;
      expect([save.isLoading(), await countSurvivors(refs)]).toEqual([true, 0]);
      reply[end]();
      await flush();
      expect([theme.state().dark, user.state(), app.errors]).toEqual([
        end === 'resolve',
        { data: {} },
        [],
      ]);
    },
    30_000,
  );

  it('runs auto actions again, and stops if that signs out again', async () => {
    const signedIn = signal(true);
    const requests = jest.fn(() => (signedIn() ? Promise.resolve() : throwError(() => 401)));
    inContext(() => action({}, 'me', requests, { auto: () => [], onError: signOut }));
    const settle = async () => {
      for (let round = 0; round < 5; round++) await (TestBed.tick(), flush());
    };
    await settle();
    signedIn.set(false);
    signOut();
    await settle();
    expect(requests).toHaveBeenCalledTimes(2);
    signedIn.set(true);
    signOut();
    await settle();
    expect(requests).toHaveBeenCalledTimes(3);
  });

  it('touches no storage on the server', () => {
    app = setUp(
      { provide: PLATFORM_ID, useValue: 'server' },
      provideIocState({ plugins: [resetOn('signOut')] }),
    );
    localStorage.setItem('ioc:user', '{}');
    const user = box('user', { name: '' });
    user.edit({ name: 'ann' });
    signOut();
    expect([user.state().name, Object.keys(localStorage)]).toEqual(['', ['ioc:user']]);
  });

  it('resets memory when storage is blocked, and reports that', () => {
    jest.spyOn(window, 'localStorage', 'get').mockImplementation(() => {
      throw new DOMException('Denied', 'SecurityError');
    });
    const user = box('user', { name: '' });
    user.edit({ name: 'ann' });
    signOut();
    expect([user.state().name, app.types().at(-1)]).toEqual(['', 'ioc.reset']);
    expect(app.errors.map(({ message }) => message)).toEqual([
      expect.stringMatching(/STORAGE_FAILED: localStorage could not be reset/),
    ]);
  });
});

it.each<[any, any]>([
  [[], undefined],
  ['', undefined],
  ['ioc.reset', undefined],
  ['signOut', { keep: 'theme' }],
])('resetOn refuses %j, %j', (types, options) => {
  expect(thrownBy(() => resetOn(types, options)).code).toBe('BAD_OPTION');
});
