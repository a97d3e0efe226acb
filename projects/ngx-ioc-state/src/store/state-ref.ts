import { Signal } from '@angular/core';
import { Observable } from 'rxjs';
import { PathIn, ValueAt } from '../state/path';
import { hide } from '../draft/values';
import { NamedState, requireState, STATE } from './named-state';
import { STATE_TYPE, StateOwner } from './state-owner';

/**
 * A handle on any service's state, for outside code and plugins. See {@link stateOf}.
 *
 * @example
 * const cart: StateRef<CartState> = stateOf(inject(Cart));
 */
export interface StateRef<S extends object = Record<string, unknown>> {
  readonly [STATE_TYPE]: S;
  /** The registered name, such as `cart` or `editor#2`. */
  readonly name: string;
  /** The current state; tracked in a template or `computed`. */
  get(): S;
  /** The current value of the state, a path or a selector, then each change. */
  listen(): Observable<S>;
  listen<K extends keyof S>(key: K): Observable<S[K]>;
  listen<T>(selector: (state: S) => T): Observable<T>;
  listen<const P extends readonly PropertyKey[]>(...path: PathIn<S, P>): Observable<ValueAt<S, P>>;
  /** The state, a path or a selector as a signal. */
  signal(): Signal<S>;
  signal<K extends keyof S>(key: K): Signal<S[K]>;
  signal<T>(selector: (state: S) => T): Signal<T>;
  signal<const P extends readonly PropertyKey[]>(...path: PathIn<S, P>): Signal<ValueAt<S, P>>;
  /** Sets some keys, or edits a draft, as one mutation. The default type is `<name>.mutate`. */
  mutate(change: Partial<S> | ((draft: S) => void), type?: string): void;
  /** Goes back to the defaults, as the mutation `<name>.reset`. */
  reset(): void;
}

/**
 * Reads, watches and changes the state of any kind of service.
 *
 * @example
 * stateOf(cart).reset();
 * stateOf(user).listen('first').subscribe(console.log);
 */
export function stateOf<S extends object>(service: StateOwner<S>): StateRef<S> {
  // The state is untyped inside; the service's own type says what it holds.
  return refOf(requireState(service, 'stateOf()')) as unknown as StateRef<S>;
}

export function refOf(state: NamedState): StateRef {
  return state.part(createRef);
}

function createRef(state: NamedState): StateRef {
  return hide(
    {
      name: state.name,
      get: () => state.get(),
      listen: (...query: unknown[]) => state.listen(query),
      signal: (...query: unknown[]) => state.signal(query),
      mutate: (change, type) => state.mutate(change, type),
      reset: () =>
        state.committer.mutate({
          state,
          mutation: { type: state.typeOf('reset'), payload: undefined },
          apply: () => {
            state.replace(state.defaults);
            state.hooks?.forEach((_, hooks) => hooks.emptied?.());
          },
        }),
      // The overloads of `listen` and `signal` share one untyped implementation.
    } as StateRef,
    STATE,
    state,
  );
}
