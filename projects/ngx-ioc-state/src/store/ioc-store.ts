import { computed, DestroyRef, inject, Injectable } from '@angular/core';
import { Observable, Subscriber } from 'rxjs';
import { runSelector, Selector } from '../state/selector';
import { Dictionary, sameEntries } from '../draft/values';
import { IMutation } from '../commit/commit';
import { dispatch } from './dispatch';
import { Engine } from './engine';
import { invokeOn, orderOf, withMethod } from './invoke';
import { observe } from '../commit/listen';

/**
 * Every live state, by name. Services come and go, so the compiler cannot know their types.
 *
 * @example
 * store.listen((states: StoreState) => states['cart']?.items.length ?? 0);
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- readable without a cast
export type StoreState = Readonly<Record<string, any>>;

/**
 * The application's store: all states, the bus, dispatch by name, and transactions.
 *
 * @example
 * const store = inject(IocStore);
 * store.transaction(() => { cart.add(item); stock.reserve(item.id); });
 */
@Injectable({ providedIn: 'root' })
export class IocStore {
  readonly #engine = inject(Engine);
  readonly #all = computed(() => this.#collect(), { equal: sameEntries });
  readonly #source = {
    committer: this.#engine.committer,
    destroyed: false,
    subscribers: new Set<Subscriber<unknown>>(),
    peek: (): Dictionary => this.state(),
  };
  readonly #all$ = this.#select((states) => states);

  /** For this package's functions that take a store. */
  readonly ɵengine = this.#engine;

  /** The bus: every mutation and event, after its commit. */
  readonly mutations$: Observable<IMutation> = this.#engine.bus.asObservable();

  constructor() {
    inject(DestroyRef).onDestroy(() => {
      this.#source.destroyed = true;
      this.#source.subscribers.forEach((subscriber) => subscriber.complete());
    });
  }

  /** All states by name; tracked in a template or `computed`. */
  state(): StoreState {
    return this.#engine.committer.running ? this.#collect() : this.#all();
  }

  /** All states, or a selection, then each change. It also follows services that come later. */
  listen(): Observable<StoreState>;
  listen<T>(selector: (states: StoreState) => T): Observable<T>;
  listen(selector?: Selector): Observable<unknown> {
    return selector ? this.#select(selector) : this.#all$;
  }

  /**
   * Calls everything registered under a type and returns the last result. With nothing
   * registered, it is an event for reactions.
   */
  dispatch(type: string, ...args: unknown[]): unknown;
  dispatch(mutation: { type: string; payload?: unknown }): unknown;
  dispatch(message: string | { type: string; payload?: unknown }, ...args: unknown[]): unknown {
    // A missing payload reads as `undefined`, which is what an IMutation holds for none.
    return dispatch(this.#engine, message as string | IMutation, args);
  }

  /** Joins the mutations that `work` calls into one commit: all happen, or none. */
  transaction<R>(work: () => R): R {
    return this.#engine.committer.transaction(work);
  }

  /** Calls a method on every live service that has it, at once. Rejects if one fails. */
  invoke(method: string, ...args: unknown[]): Promise<unknown[]> {
    const services = withMethod(this.#engine.services, method);
    return Promise.all(services.map((service) => invokeOn(service, method, args)));
  }

  /** Like `invoke`, but one after another by `@InvokeOrder`. Stops at a failure. */
  async orderedInvoke(method: string, ...args: unknown[]): Promise<unknown[]> {
    const { services } = this.#engine;
    const results: unknown[] = [];
    for (const service of withMethod(services, method).sort((a, b) => orderOf(a) - orderOf(b))) {
      if (services.has(service)) results.push(await invokeOn(service, method, args));
    }
    return results;
  }

  #collect(): Dictionary {
    this.#engine.root.track();
    return this.#engine.byName((state) => state.get());
  }

  #select(selector: Selector): Observable<unknown> {
    const engine = this.#engine;
    return observe(this.#source, (states, nodes) => {
      const delivered = engine.deliverToRoot();
      const value = runSelector(selector, states, engine.root, (node) => nodes.push(node));
      // `delivered` is updated in place, so that a change costs nothing for the other states.
      return value === delivered ? { ...delivered } : value;
    });
  }
}
