import { Injector, Signal } from '@angular/core';
import { Observable, Subscriber } from 'rxjs';
import { IocStateError } from '../errors';
import { undraft } from '../state/draft';
import { warnOfReducer } from '../state/misuse';
import { valueAt } from '../state/path';
import { runSelector, Selector } from '../state/selector';
import { StateCell } from '../state/state-cell';
import { Dictionary, isPlainObject } from '../state/values';
import { IMutation, Write } from './commit';
import type { Engine } from './engine';
import { ListenSource, observe } from './listen';
import type { IocPlugin } from './plugin';
import type { Route } from './routes';
import type { StateRef } from './state-ref';

declare const ngDevMode: unknown;

/** The arguments of `listen` and `signal`: a path, which may be empty, or a selector. */
export type Query = readonly unknown[];

/** The hidden property by which a service, or a `StateRef`, leads to its state. */
export const STATE = /* @__PURE__ */ Symbol('ioc state');

/** A state that is registered in a store. */
export class NamedState extends StateCell implements ListenSource {
  readonly subscribers = new Set<Subscriber<unknown>>();
  /** The routes of the owner's decorated methods. */
  readonly routes: Route[] = [];
  /** Hear of a commit's writes to this state once it is certain. They must not write state. */
  commitHooks: Set<(writes: readonly Write[]) => void> | undefined;
  /** The outermost running method of a plain class. Its announcement speaks for its writes. */
  runningMethod: IMutation | undefined;
  /** The value that its listeners last heard of. */
  delivered = this.defaults;
  ref: StateRef | undefined;
  destroyed = false;
  #mutateType: string | undefined;

  constructor(
    readonly engine: Engine,
    readonly injector: Injector,
    readonly owner: object,
    /** The name without a scoped instance's number. Types begin with it. */
    readonly baseName: string,
    name: string,
    defaults: Dictionary,
    readonly plugins: readonly IocPlugin[],
  ) {
    super(name, defaults);
  }

  get scoped(): boolean {
    return this.name !== this.baseName;
  }

  typeOf(verb: string): string {
    return `${this.baseName}.${verb}`;
  }

  // The public signatures allow only these two shapes of query.
  listen(query: Query): Observable<unknown> {
    if (typeof query[0] === 'function') {
      const selector = query[0] as Selector;
      return observe(this, (state, nodes) =>
        runSelector(selector, state, this.root, (node) => nodes.push(node)),
      );
    }
    const path = query as readonly PropertyKey[];
    return (this.nodeAt(path).observable ??= observe(
      this,
      (state, nodes) => (nodes.push(this.nodeAt(path)), valueAt(state, path)),
      true,
    ));
  }

  signal(query: Query): Signal<unknown> {
    return typeof query[0] === 'function'
      ? this.signalOf(query[0] as Selector)
      : this.signalAt(query as readonly PropertyKey[]);
  }

  mutate(change: unknown, type = (this.#mutateType ??= this.typeOf('mutate'))): void {
    const { committer } = this.engine;
    if (typeof change === 'function') {
      const mutation = { type, payload: undefined };
      const apply = (): unknown => {
        const returned: unknown = change(this.openDraft());
        if (typeof ngDevMode === 'undefined' || ngDevMode) {
          warnOfReducer(returned, this.shown, () => this.peek(), `"${type}"`);
        }
        return returned;
      };
      committer.mutate({ state: this, mutation, apply });
    } else if (isPlainObject(change)) {
      const values = this.detach(change);
      const mutation = { type, payload: values };
      committer.mutate({ state: this, mutation, apply: () => this.assign(values), values });
    } else {
      throw new IocStateError('BAD_OPTION', `"${type}" takes a plain object or a function`);
    }
  }

  /** Turns drafts in an argument into plain data. Only a running mutation can have passed any. */
  detach<T>(value: T): T {
    return this.engine.committer.running ? undraft(value) : value;
  }
}

export function findState(service: object): NamedState | undefined {
  // Not `childOf`: a read that sees only this key is several times faster.
  return (service as { [STATE]?: NamedState } | undefined)?.[STATE];
}

/** `user` is the feature or method that needs the state, for the error's message. */
export function requireState(service: object, user: string): NamedState {
  const state = findState(service);
  if (state) return state;
  throw new IocStateError('NO_STATE', `${user} on ${service?.constructor?.name ?? service}`);
}
