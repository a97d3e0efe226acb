import { HttpErrorResponse, HttpHeaders } from '@angular/common/http';
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideStore, Store } from '@ngrx/store';
import { action, provideIocState } from 'ngx-ioc-state';
import { query } from 'ngx-ioc-state/query';
import { iocReducer, reduxBridge } from 'ngx-ioc-state/redux';
import { resetOn } from 'ngx-ioc-state/reset';
import { box, inContext, setUp } from '../../test/kit';

function withNgRx(strictActionSerializability = false) {
  const actions: any[] = [];
  const spy = (state = 0, action: object) => (actions.push(action), state);
  const kit = setUp(
    provideStore({ ioc: iocReducer, spy }, { runtimeChecks: { strictActionSerializability } }),
    provideIocState({
      plugins: [reduxBridge(() => inject(Store)), resetOn('signOut', { keep: ['theme'] })],
    }),
  );
  const send = (payload: unknown) => {
    void inContext(() => action({}, 'send', async (_run, _payload: unknown) => 0))(payload);
    return actions.findLast(({ type }) => type === 'send')?.payload;
  };
  return { ...kit, actions, send, root: TestBed.inject(Store).selectSignal((all): any => all) };
}

describe('what crosses the bridge', () => {
  it("is a copy of an HTTP error, whose own headers the action's onError can still read", async () => {
    const { actions, errors } = withNgRx(true);
    const failure = new HttpErrorResponse({
      status: 429,
      error: { reason: 'busy' },
      headers: new HttpHeaders('Retry-After: 5'),
    });
    let wait: unknown;
    const load = inContext(() =>
      action({}, 'load', (run) => run.call(Promise.reject(failure)), {
        onError: (error: any) => (wait = error.headers.get('Retry-After')),
      }),
    );
    await load();
    expect([wait, errors, Object.isFrozen(failure.error)]).toEqual(['5', [], false]);
    expect(actions.at(-1)).toMatchObject({
      type: 'load error',
      payload: { status: 429, error: { reason: 'busy' }, headers: { 'Retry-After': ['5'] } },
    });
  });

  it('is the payload itself, if that is plain data', () => {
    const payload = { rows: [{ at: new Date(0) }], tags: new Set('a'), file: new File([], 'a') };
    expect(withNgRx().send(payload)).toBe(payload);
  });

  it('is the data of each instance, at any depth, and no function', () => {
    const { send, errors } = withNgRx();
    class Line {
      tags = ['new'];
      format = () => '';
    }
    const line = new Line();
    const sent = send({
      lines: [line],
      url: new URL('https://example.com/a'),
      bytes: new Uint8Array([1, 2]),
      error: Object.assign(new RangeError('far'), { code: 7 }),
    });
    expect(sent).toStrictEqual({
      lines: [{ tags: ['new'] }],
      url: 'https://example.com/a',
      bytes: [1, 2],
      error: { name: 'RangeError', message: 'far', code: 7 },
    });
    expect([[line, line.tags, line.format].some(Object.isFrozen), errors]).toEqual([false, []]);
  });

  it('keeps a cycle, and a key named __proto__', () => {
    const node = Object.assign(new (class Node {})(), { data: JSON.parse('{"__proto__":1}') });
    const sent = withNgRx().send(Object.assign(node, { self: node }));
    expect([sent.self === sent, Object.keys(sent.data)]).toEqual([true, ['__proto__']]);
  });

  it('is nothing, with a report, if the payload cannot be read', () => {
    const { send, errors } = withNgRx();
    class Broken {
      toJSON() {
        throw new Error('unreadable');
      }
    }
    expect([send(new Broken()), errors]).toEqual([undefined, [new Error('unreadable')]]);
    expect(send(1)).toBe(1);
  });
});

describe('after resetOn', () => {
  it("the mirror holds nothing of a query's answers or arguments", async () => {
    const { store, root } = withNgRx();
    const find = query(box('people', {}), 'people.find', async (_run, name: string) => ({ name }));
    await find('Ada');
    expect(JSON.stringify(root())).toContain('Ada');
    store.dispatch('signOut');
    expect(JSON.stringify(root())).not.toContain('Ada');
  });

  it('the mirror holds nothing of the user, and then reducers hear ioc.reset', () => {
    const { store, root, actions } = withNgRx();
    box('user', { name: '' }).edit({ name: 'Ada' });
    box('theme', { dark: false }).edit({ dark: true });
    store.dispatch('signOut');
    expect(root().ioc).toEqual({ user: { name: '' }, theme: { dark: true } });
    expect(actions.slice(-3).map(({ type }) => type)).toEqual([
      'signOut',
      '@ngx-ioc-state/states',
      'ioc.reset',
    ]);
  });
});
