import { createEnvironmentInjector, EnvironmentInjector, inject, NgModule } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IocPlugin, IocStore, OnMutation, provideIocState, ValueChange } from 'ngx-ioc-state';
import { Box, box, collect, inContext, setUp } from '../../test/kit';

describe('a plugin', () => {
  it('starts once, in an injection context, and meets the states that it applies to', () => {
    const log: unknown[] = [];
    const plugin = (label: string): IocPlugin => ({
      init: (store) => log.push([label, store === inject(IocStore)]),
      onRegister: (state) => log.push([label, state.name, state.get()]),
    });
    const own = plugin('own');
    setUp(provideIocState({ plugins: [plugin('app')] }));
    box('a', { n: 1 }, { plugins: [own] });
    box('b', {}, { plugins: [own] });
    box('c', {});
    expect(log).toEqual([
      ['app', true],
      ['own', true],
      ['app', 'a', { n: 1 }],
      ['own', 'a', { n: 1 }],
      ['app', 'b', {}],
      ['own', 'b', {}],
      ['app', 'c', {}],
    ]);
  });

  it('hears each changed key once per commit, with the mutation that changed it', () => {
    const changes: ValueChange[] = [];
    const { store } = setUp();
    const service = box(
      'a',
      { x: 0, y: 0, z: 0 },
      { plugins: [{ afterValueChange: (change) => changes.push(change) }] },
    );
    store.transaction(() => {
      service.edit({ x: 1, z: 1 }, 'first');
      service.edit({ y: 2, z: 0 }, 'second');
    });
    expect(changes).toEqual([
      {
        stateName: 'a',
        property: 'x',
        oldValue: 0,
        newValue: 1,
        mutation: { type: 'first', payload: { x: 1, z: 1 } },
      },
      {
        stateName: 'a',
        property: 'y',
        oldValue: 0,
        newValue: 2,
        mutation: { type: 'second', payload: { y: 2, z: 0 } },
      },
    ]);
  });

  it('refuses a whole commit by throwing before the change', () => {
    const app = setUp();
    const beforeValueChange = ({ newValue }: ValueChange) => {
      if (newValue === -1) throw new Error('negative');
    };
    const [guarded, other] = [
      box('a', { n: 0 }, { plugins: [{ beforeValueChange }] }),
      box('b', { n: 0 }),
    ];
    const values = collect(other.listen('n'));
    expect(() => other.edit((draft) => (draft.n++, guarded.edit({ n: -1 })))).toThrow('negative');
    expect([guarded.signal('n')(), other.state().n, values, app.bus]).toEqual([0, 0, [0], []]);
  });

  it('comes after signals and listeners and before reactions, and its error stops nobody', () => {
    const log: string[] = [];
    const afterValueChange = () => {
      log.push('plugin');
      throw new Error('boom');
    };
    const { errors } = setUp(provideIocState({ plugins: [{ afterValueChange }] }));
    class Service extends Box<{ n: number }> {
      @OnMutation('a.mutate') react() {
        log.push('reaction');
      }
    }
    const service = inContext(() => new Service('a', { n: 0 }));
    service.listen('n').subscribe(() => log.push(`listener sees ${service.signal('n')()}`));
    service.edit({ n: 1 });
    expect(log).toEqual(['listener sees 0', 'listener sees 1', 'plugin', 'reaction']);
    expect(errors).toHaveLength(1);
  });

  it('from a lazy route meets earlier states, and ends with the route', () => {
    setUp();
    const service = box('a', { n: 0 });
    const plugin = { onRegister: jest.fn(), afterValueChange: jest.fn() };
    const route = createEnvironmentInjector(
      [provideIocState({ plugins: [plugin] })],
      TestBed.inject(EnvironmentInjector),
    );
    service.edit({ n: 1 });
    route.destroy();
    service.edit({ n: 2 });
    expect([
      plugin.onRegister.mock.calls.length,
      plugin.afterValueChange.mock.calls.length,
    ]).toEqual([1, 1]);
  });

  it('can be provided by an NgModule', () => {
    const init = jest.fn();
    @NgModule({ providers: [provideIocState({ plugins: [{ init }] })] })
    class Feature {}
    const store = TestBed.configureTestingModule({ imports: [Feature] }).inject(IocStore);
    expect(init.mock.calls).toEqual([[store]]);
  });
});
