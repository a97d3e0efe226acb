import { inject, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  IMutation,
  InvokeOrder,
  IocService,
  Mutation,
  OnMutation,
  provideIocState,
} from 'ngx-ioc-state';
import { Subject, throwError } from 'rxjs';
import { box, collect, create, flush, inScope, setUp } from '../../test/kit';

class Reactor extends IocService<{ n: number }> {
  heard: IMutation[] = [];
  onPing: (mutation: IMutation) => unknown = () => undefined;
  constructor(name = 'reactor', scoped = false) {
    super(name, { n: 0 }, { scoped });
  }
  @Mutation() bump() {
    this.draft.n++;
  }
  @OnMutation(['ping', 'editor.bump']) react(mutation: IMutation) {
    this.heard.push(mutation);
    return this.onPing(mutation);
  }
}

describe('@OnMutation', () => {
  let app: ReturnType<typeof setUp>;
  beforeEach(() => (app = setUp()));

  it('hears another service after the commit, also when nothing changed', () => {
    const reactor = create(Reactor);
    const sender = box('sender', { n: 0 });
    const seen: number[] = [];
    reactor.onPing = () => seen.push(sender.state().n);
    sender.edit({ n: 1 }, 'ping');
    sender.edit({ n: 1 }, 'ping');
    expect(seen).toEqual([1, 1]);
    expect(reactor.heard[0]).toEqual({ type: 'ping', payload: { n: 1 } });
  });

  it('runs 50 times with 50 reports when it always throws, and the others still run', () => {
    const failing = create(Reactor);
    const other = inScope(() => new Reactor('other')).value;
    failing.onPing = () => {
      throw new Error('boom');
    };
    for (let i = 0; i < 50; i++) app.store.dispatch('ping');
    expect([failing.heard.length, other.heard.length, app.errors.length]).toEqual([50, 50, 50]);
  });

  it('reports a rejected promise and a failed Observable', async () => {
    const reactor = create(Reactor);
    reactor.onPing = () => Promise.reject('rejected');
    app.store.dispatch('ping');
    reactor.onPing = () => throwError(() => 'failed');
    app.store.dispatch('ping');
    await flush();
    expect(app.errors).toEqual(['failed', 'rejected']);
  });

  it('stops, with its Observables, when the service ends', () => {
    const { value: reactor, destroy } = inScope(() => new Reactor());
    const work = new Subject<void>();
    reactor.onPing = () => work;
    box('sender', {}).edit({}, 'ping');
    expect(work.observed).toBe(true);
    destroy();
    box('again', {}).edit({}, 'ping');
    expect([work.observed, reactor.heard.length]).toEqual([false, 1]);
  });

  it('ignores a scoped sibling, but not other services', () => {
    const [first, second] = [1, 2].map(() => inScope(() => new Reactor('editor', true)).value);
    const outsider = create(Reactor);
    first.bump();
    app.store.dispatch('ping');
    expect([first.stateName, second.stateName]).toEqual(['editor#1', 'editor#2']);
    expect(first.heard.map(({ type }) => type)).toEqual(['editor.bump', 'ping']);
    expect(second.heard.map(({ type }) => type)).toEqual(['ping']);
    expect(outsider.heard).toHaveLength(2);
    expect(second.state().n).toBe(0);
  });

  it('stacks with @Mutation in either order', () => {
    class Both extends IocService<{ n: number }> {
      constructor() {
        super('both', { n: 0 });
      }
      @OnMutation('ping') @Mutation() one() {
        this.draft.n += 1;
      }
      @Mutation() @OnMutation('ping') ten() {
        this.draft.n += 10;
      }
    }
    const both = create(Both);
    app.store.dispatch('ping');
    expect(both.state().n).toBe(11);
  });

  it.each([1, 2, 5])('stops a loop that branches %i ways with one error that names it', (ways) => {
    const reactor = create(Reactor);
    const sender = box('sender', { n: 0 });
    const values = collect(reactor.listen('n'));
    reactor.onPing = () => {
      reactor.bump();
      for (let i = 0; i < ways; i++) sender.edit({}, 'ping');
    };
    sender.edit({}, 'ping');
    expect(app.errors.map(({ code }) => code)).toEqual(['MUTATION_LOOP']);
    expect(app.errors[0].message).toContain('ping');
    expect(app.bus.length).toBeLessThan(100_010);
    expect(values.at(-1)).toBe(reactor.state().n);

    sender.edit({ n: 7 });
    expect(sender.state().n).toBe(7);
  });

  it('allows a chain 100 deep', () => {
    const reactor = create(Reactor);
    reactor.onPing = ({ payload }) => payload < 100 && app.store.dispatch('ping', payload + 1);
    app.store.dispatch('ping', 0);
    expect([reactor.heard.length, app.errors]).toEqual([101, []]);
  });
});

describe('a listed class with no state', () => {
  it('takes part in reactions and in ordered start-up', async () => {
    const log: string[] = [];
    @InvokeOrder(1)
    @Injectable({ providedIn: 'root' })
    class Toasts {
      @OnMutation('ping') show() {
        log.push('toast');
      }
      start() {
        log.push('toasts');
      }
    }
    @Injectable({ providedIn: 'root' })
    class Session {
      toasts = inject(Toasts);
      async start() {
        await flush();
        log.push('session');
      }
    }
    const { store } = setUp(provideIocState({ services: [Toasts, Session, Toasts] }));
    store.dispatch('ping');
    await store.orderedInvoke('start');
    expect(log).toEqual(['toast', 'session', 'toasts']);
    expect(TestBed.inject(Session).toasts).toBeInstanceOf(Toasts);
  });
});
