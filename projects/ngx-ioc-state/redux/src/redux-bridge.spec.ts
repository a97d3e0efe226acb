import { inject, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Actions, createEffect, ofType, provideEffects } from '@ngrx/effects';
import { provideState, provideStore, RuntimeChecks, Store } from '@ngrx/store';
import { configureStore, createListenerMiddleware, Middleware } from '@reduxjs/toolkit';
import {
  action,
  IMutation,
  IocService,
  Mutation,
  OnMutation,
  provideIocState,
} from 'ngx-ioc-state';
import { stateful } from 'ngx-ioc-state/plain';
import { iocMiddleware, iocReducer, reduxBridge } from 'ngx-ioc-state/redux';
import { map } from 'rxjs';
import { setUpMonitor } from '../../devtools/test/monitor';
import { box, Box, flush, inContext, inScope, setUp } from '../../test/kit';

@Injectable({ providedIn: 'root' })
class Cart extends IocService<{ items: unknown[] }> {
  readonly heard: IMutation[] = [];
  readonly save = action(this, 'cart.save', async (_run, id: number) => id, {
    concurrency: 'queue',
  });

  constructor() {
    super('cart', { items: [] });
  }

  @Mutation() add(item: unknown) {
    if (item === 'bad') throw new Error('refused');
    this.draft.items.push(item);
  }

  @Mutation() addTwo(first: string, second: string) {
    this.add(first);
    this.add(second);
  }

  @OnMutation(['cart.add', 'signed out']) protected hear(mutation: IMutation) {
    this.heard.push(mutation);
    if (mutation.payload === 'phone') this.add('charger');
  }
}

/** A reducer that lists the actions it gets, but for the stores' own. */
function log(state: object[] = [], action: { type: string }) {
  return action.type.startsWith('@') ? state : [...state, action];
}

/** Each store has an effect that answers `cart.add` of "torch" with one of "battery". */
const answer = { type: 'cart.add', payload: 'battery' };

function withRedux(...first: Middleware[]) {
  const mirrored: unknown[] = [];
  const effects = createListenerMiddleware();
  effects.startListening({
    type: 'cart.add',
    effect({ payload }: any, api) {
      mirrored.push((api.getState() as any).ioc.cart.items);
      if (payload === 'torch') api.dispatch({ ...answer });
    },
  });
  const redux = configureStore({
    reducer: { ioc: iocReducer, log },
    middleware: (defaults) => defaults().concat(...first, effects.middleware, iocMiddleware),
  });
  const kit = setUp(provideIocState({ plugins: [reduxBridge(() => redux)] }));
  const dispatch = (action: any) => void redux.dispatch(action);
  return {
    ...kit,
    mirrored,
    dispatch,
    root: (): any => redux.getState(),
    cart: TestBed.inject(Cart),
  };
}

function withNgRx(runtimeChecks?: Partial<RuntimeChecks>) {
  const mirrored: unknown[] = [];
  const effect = createEffect(
    (actions = inject(Actions), root = inject(Store).selectSignal((state) => state)) =>
      actions.pipe(
        ofType('cart.add'),
        map(({ payload }: any) => {
          mirrored.push(root().ioc.cart.items);
          return payload === 'torch' ? { ...answer } : { type: '@nothing' };
        }),
      ),
    { functional: true },
  );
  const kit = setUp(
    provideStore({ log }, { runtimeChecks }),
    provideEffects({ effect }),
    provideIocState({
      plugins: [reduxBridge(() => inject(Store), { actions: () => inject(Actions) })],
    }),
    provideState('ioc', iocReducer),
  );
  const ngrx = TestBed.inject(Store);
  const dispatch = (action: any) => void ngrx.dispatch(action);
  const root = ngrx.selectSignal((state): any => state);
  return { ...kit, mirrored, dispatch, root, cart: TestBed.inject(Cart) };
}

const add = (payload: unknown) => ({ type: 'cart.add', payload });

afterEach(() => jest.restoreAllMocks());

describe.each([
  ['Redux Toolkit', withRedux],
  ['NgRx', () => withNgRx()],
])('the bridge to %s', (_, start) => {
  it('forwards a mutation once, and does not run it again', () => {
    const { cart, root } = start();
    cart.add('tea');
    expect([root().log, cart.state().items, cart.heard]).toEqual([
      [add('tea')],
      ['tea'],
      [add('tea')],
    ]);
  });

  it("mirrors the states before a mutation's effects run", () => {
    const { cart, root, mirrored } = start();
    cart.add('tea');
    expect(mirrored).toEqual([['tea']]);
    expect(root().ioc.cart).toBe(cart.state());
  });

  it('mirrors services as they come and go', () => {
    const { root } = start();
    const lazy = inScope(() => new Box('lazy', { n: 1 }));
    expect(root().ioc).toEqual({ cart: { items: [] }, lazy: { n: 1 } });
    lazy.destroy();
    expect(Object.keys(root().ioc)).toEqual(['cart']);
  });

  it("runs an action's method and reactions once, and does not send it back", () => {
    const { cart, root, dispatch } = start();
    dispatch(add('tea'));
    expect([root().log, root().ioc.cart.items, cart.heard]).toEqual([
      [add('tea')],
      ['tea'],
      [add('tea')],
    ]);
  });

  it('forwards what a received action sets off, even under the same type', () => {
    const { root, dispatch } = start();
    const two = { type: 'cart.addTwo', payload: ['a', 'b'] };
    dispatch(add('phone'));
    dispatch(two);
    expect(root().log).toEqual([add('phone'), add('charger'), two, add('a'), add('b')]);
  });

  it("runs an effect's answer to a forwarded mutation", () => {
    const { cart, root } = start();
    cart.add('torch');
    expect([root().log, cart.state().items]).toEqual([
      [add('torch'), answer],
      ['torch', 'battery'],
    ]);
  });

  it('gives reactions the payload, or else the props, of an action that has no method', () => {
    const { cart, root, dispatch } = start();
    for (const rest of [{}, { payload: 0 }, { id: 1 }]) dispatch({ type: 'signed out', ...rest });
    expect(cart.heard.map(({ payload }) => payload)).toEqual([undefined, 0, { id: 1 }]);
    expect(root().log).toHaveLength(3);
  });

  it('starts actions, and forwards only their ends, also for one that waited in a queue', async () => {
    const { cart, root, dispatch } = start();
    dispatch({ type: 'cart.save', payload: 1 });
    dispatch({ type: 'cart.save', payload: 2 });
    await cart.save(3);
    expect(root().log.map(({ type, payload }: IMutation) => `${type} ${payload}`)).toEqual([
      'cart.save 1',
      'cart.save 2',
      'cart.save success 1',
      'cart.save success 2',
      'cart.save 3',
      'cart.save success 3',
    ]);
  });

  it("calls a plain class's method", () => {
    const { root, dispatch } = start();
    class User {
      name = '';
      rename(name: string) {
        this.name = name;
      }
    }
    const user = inContext(() => stateful(new User(), 'user'));
    dispatch({ type: 'user.rename', payload: 'Ada' });
    expect([user.name, root().log.length]).toEqual(['Ada', 1]);
  });

  it('passes over, without a warning, an action that nothing here listens to', () => {
    const warn = jest.spyOn(console, 'warn');
    const { bus, dispatch } = start();
    dispatch({ type: 'theirs' });
    expect([bus, warn.mock.calls]).toEqual([[], []]);
  });

  it("reports a method's error, and keeps working", () => {
    const { cart, root, errors, dispatch } = start();
    dispatch(add('bad'));
    cart.add('tea');
    expect([errors[0].message, root().log]).toEqual(['refused', [add('bad'), add('tea')]]);
  });

  it('forwards nothing of a commit that is taken back', () => {
    const { cart, root } = start();
    expect(() => cart.addTwo('tea', 'bad')).toThrow('refused');
    expect([root().log, root().ioc.cart.items]).toEqual([[], []]);
  });
});

describe("NgRx's runtime checks", () => {
  it('do not freeze an instance that a mirrored state holds', () => {
    const { root } = withNgRx();
    const sdk = new (class Sdk {})();
    box('tools', { sdk });
    expect([root().ioc.tools.sdk, Object.isFrozen(sdk)]).toEqual([sdk, false]);
  });

  it('freeze a payload, unless strictActionImmutability is off', () => {
    const isFrozen = (strictActionImmutability: boolean) => {
      const payload = { page: 1 };
      withNgRx({ strictActionImmutability });
      // A type that `log` passes over, since NgRx also freezes what its reducers keep.
      void inContext(() => action({}, '@search', async (_run, _query: object) => 0))(payload);
      return Object.isFrozen(payload);
    };
    expect([isFrozen(true), isFrozen(false)]).toEqual([true, false]);
  });
});

describe('iocReducer', () => {
  it('follows time travel, of which other reducers hear nothing', () => {
    const redux = configureStore({ reducer: { ioc: iocReducer, log } });
    const bridge = provideIocState({ plugins: [reduxBridge(() => redux)] });
    const { monitor } = setUpMonitor({}, bridge);
    TestBed.inject(Cart).add('tea');
    monitor.jump('@@SERVICES');
    expect(redux.getState()).toEqual({ ioc: { cart: { items: [] } }, log: [add('tea')] });
  });
});

describe('iocMiddleware', () => {
  it('knows an echo that another middleware has copied', () => {
    const stamp: Middleware = () => (next) => (action: any) =>
      next(action.type === 'cart.add' ? { ...action, meta: 1 } : action);
    const { cart } = withRedux(stamp);
    cart.add('tea');
    expect(cart.state().items).toEqual(['tea']);
  });

  it('works behind a middleware that copies every action', () => {
    const { cart, dispatch } = withRedux(() => (next) => (action: any) => next({ ...action }));
    dispatch(add('tea'));
    expect(cart.state().items).toEqual(['tea']);
  });

  it("reports the store's error without failing the mutation", () => {
    const { cart, errors } = withRedux(() => (next) => (action: any) => {
      if (action.type === 'cart.add') throw new Error('down');
      return next(action);
    });
    cart.add('tea');
    expect([cart.state().items, errors[0].message]).toEqual([['tea'], 'down']);
  });

  it('leaves the store working, and the services alone, once the application has ended', async () => {
    const { cart, root, errors, dispatch } = withRedux();
    TestBed.resetTestingModule();
    dispatch(add('tea'));
    await flush();
    expect([root().log, cart.state().items, errors]).toEqual([[add('tea')], [], []]);
  });
});
