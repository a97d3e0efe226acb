import { Signal } from '@angular/core';
import { Observable } from 'rxjs';
import { PathIn, ValueAt } from '../state/path';
import { requireState } from '../store/named-state';
import { registerState, StateOptions } from '../store/register-state';
import { STATE_TYPE } from '../store/state-owner';

/**
 * Holds one feature's state, its changes and its side effects.
 *
 * @example
 * @Injectable({ providedIn: 'root' })
 * export class Counter extends IocService<{ count: number }> {
 *   constructor() { super('counter', { count: 0 }); }
 *   readonly count = this.signal('count');
 *   @Mutation() add(step: number) { this.draft.count += step; }
 * }
 */
// The state is kept under a symbol, so that no private member can collide with a subclass's.
export abstract class IocService<S extends object> {
  declare readonly [STATE_TYPE]: S;
  /** The registered name, such as `cart` or `editor#2`. */
  readonly stateName: string;

  constructor(name: string, defaults: S, options?: StateOptions) {
    this.stateName = registerState(this, name, defaults, options).name;
  }

  /** The state, writable in place. Reading it outside a mutation throws. */
  protected get draft(): S {
    // Here and in `state`: the internals are untyped, and were given an S.
    return requireState(this)!.openDraft() as S;
  }

  /** The current state, never a copy; tracked in a template or `computed`. */
  state(): S {
    return requireState(this)!.get() as S;
  }

  /** The current value of the state, a path or a selector, then each change. */
  listen(): Observable<S>;
  listen<K extends keyof S>(key: K): Observable<S[K]>;
  listen<T>(selector: (state: S) => T): Observable<T>;
  listen<const P extends readonly PropertyKey[]>(...path: PathIn<S, P>): Observable<ValueAt<S, P>>;
  listen(...query: readonly unknown[]): Observable<unknown> {
    return requireState(this)!.listen(query);
  }

  /** The state, a path or a selector as a signal. It needs no injection context. */
  signal(): Signal<S>;
  signal<K extends keyof S>(key: K): Signal<S[K]>;
  signal<T>(selector: (state: S) => T): Signal<T>;
  signal<const P extends readonly PropertyKey[]>(...path: PathIn<S, P>): Signal<ValueAt<S, P>>;
  signal(...query: readonly unknown[]): Signal<unknown> {
    return requireState(this)!.signal(query);
  }

  /** Sets some keys, or edits a draft, as one mutation. The default type is `<name>.mutate`. */
  protected mutate(change: Partial<S> | ((draft: S) => void), type?: string): void {
    requireState(this)!.mutate(change, type);
  }
}
