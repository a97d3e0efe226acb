import { DestroyRef, Injector, Signal } from '@angular/core';
import { Observable, Subscriber } from 'rxjs';
import {
  Change as AnyChange,
  Commit as AnyCommit,
  Edit as AnyEdit,
  IMutation,
  mutationOf,
  Write as AnyWrite,
} from '../commit/commit';
import { Committer } from '../commit/committer';
import { observe } from '../commit/listen';
import { Drafts } from '../draft/draft-scope';
import { Dictionary, isPlainObject, isThenable } from '../draft/values';
import { IocStateError } from '../errors';
import { explainFrozenWrite, warnOfReducer } from '../state/misuse';
import { valueAt } from '../state/path';
import { runSelector, Selector } from '../state/selector';
import { StateCell } from '../state/state-cell';
import { partOf, Parts } from './parts';
import { ResetHooks } from './reset';
import { Sender } from './routes';
import { ValueHooks } from './value-change';

declare const ngDevMode: unknown;

export type Edit<R = unknown> = AnyEdit<NamedState, R>;
export type Write = AnyWrite<NamedState>;
export type Change = AnyChange<NamedState>;
export type Commit = AnyCommit<NamedState>;

/** The arguments of `listen` and `signal`: a path, which may be empty, or a selector. */
export type Query = readonly unknown[];

/** What a feature hears of one state. See `NamedState.hook`. */
export interface StateHooks extends ResetHooks {
  /** A commit's writes to this state, once it is certain. It must not write state. */
  committed?(writes: readonly Write[]): void;
  /** The writes that the feature holds on to. A replay corrects those in place. */
  keeps?(): Iterable<Write>;
  /** How to tell the rows under a key apart, if the feature knows. */
  idsOf?(key: PropertyKey): ((row: unknown) => unknown) | undefined;
  /** What the feature makes of a key, if others must then treat its data with care. */
  claims?(key: PropertyKey): 'undoable' | 'persisted' | false;
  /** `StateRef.reset` is putting the defaults back. What this writes is part of that mutation. */
  emptied?(): void;
  /** Wraps each call that the store makes to one of the owner's decorated methods. */
  called?(call: () => unknown): unknown;
  /** The service or the feature's injector has ended, or the feature was stopped. */
  ended?(): void;
}

/** The hidden property by which a service, or a `StateRef`, leads to its state. */
export const STATE = /* @__PURE__ */ Symbol('ioc state');

/** A state that is registered in a store. */
export class NamedState extends StateCell {
  /** @internal */
  readonly subscribers = new Set<Subscriber<unknown>>();
  /** @internal The owner's place in the store. */
  participant!: Sender['participant'];
  /** @internal Each feature's hooks, with the function that ends it. */
  hooks: Map<StateHooks, () => void> | undefined;
  /** @internal The value that its listeners last heard of. */
  delivered = this.defaults;
  #parts: Parts<NamedState> | undefined;
  /** The outermost running call that is no mutation, yet speaks for the edits in it. */
  #speaker: IMutation | undefined;
  #mutateType: string | undefined;

  /** @internal */
  constructor(
    readonly committer: Committer<NamedState>,
    drafts: Drafts,
    readonly injector: Injector,
    readonly owner: object,
    /** The name without a scoped instance's number. Types begin with it. */
    readonly baseName: string,
    name: string,
    defaults: Dictionary,
    readonly plugins: readonly ValueHooks[],
  ) {
    super(name, defaults, drafts);
  }

  /** The name that a scoped state shares with its siblings. Any other state has none. */
  get group(): string | undefined {
    return this.name === this.baseName ? undefined : this.baseName;
  }

  typeOf(verb: string): string {
    return `${this.baseName}.${verb}`;
  }

  /** This state's one value of a kind, which `create` makes at the first call. */
  part<T>(create: (state: NamedState) => T): T {
    return partOf((this.#parts ??= new Map()), this, create);
  }

  /** Attaches a feature until the service or `injector` ends, or the result is called. */
  hook(hooks: StateHooks, injector?: Injector): () => void {
    const all = (this.hooks ??= new Map());
    const end = (): void => {
      if (all.delete(hooks)) this.committer.guard(() => hooks.ended?.());
    };
    all.set(hooks, end);
    if (this.destroyed) end();
    const forget = all.has(hooks) && injector?.get(DestroyRef).onDestroy(end);
    return () => {
      if (forget && all.has(hooks)) forget();
      end();
    };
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

  /** @internal */
  signal(query: Query): Signal<unknown> {
    return typeof query[0] === 'function'
      ? this.signalOf(query[0] as Selector)
      : this.signalAt(query as readonly PropertyKey[]);
  }

  /** Sets some keys, or edits the draft, as a mutation. */
  mutate(change: unknown, type = (this.#mutateType ??= this.typeOf('mutate'))): void {
    const { committer } = this;
    if (typeof change === 'function') {
      const mutation = { type, payload: undefined };
      const apply = (): unknown => {
        const returned: unknown = change(this.openDraft());
        if (typeof ngDevMode === 'undefined' || ngDevMode) {
          warnOfReducer(returned, this.shown, () => this.peek(), `"${type}"`);
        }
        // Anything but a promise, which is refused, would only be searched for drafts.
        return isThenable(returned) && returned;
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

  /**
   * A feature's write. On its own it is the mutation `type`; inside a mutation of this state, or
   * a `speakFor`, it is part of that. `values` is as in `Edit`.
   */
  edit(type: string, args: readonly unknown[], apply: () => void, values?: object): void {
    const mutation = this.#speaker ?? mutationOf(type, args);
    const silent = this.editing || !!this.#speaker;
    this.committer.mutate({ state: this, mutation, silent, apply, values });
  }

  /** Runs a call whose `edit`s are not announced. `work` gets the message to announce instead. */
  speakFor<R>(type: string, args: readonly unknown[], work: (call: IMutation) => R): R {
    const outer = this.#speaker;
    const call = mutationOf(type, this.detach(args));
    this.#speaker ??= call;
    try {
      return work(call);
    } finally {
      this.#speaker = outer;
    }
  }

  /** In development, replaces the TypeError of a write to frozen state with one that has the fix. */
  explain(error: unknown, type: string, field?: string): unknown {
    return typeof ngDevMode === 'undefined' || ngDevMode
      ? explainFrozenWrite(error, type, field)
      : error;
  }
}

/** The state of a service. `user` names who needs it, and makes its absence an error. */
export function requireState(service: object, user: string): NamedState;
export function requireState(service: object): NamedState | undefined;
export function requireState(service: object, user?: string): NamedState | undefined {
  // Not `childOf`: a read that sees only this key is several times faster.
  const state = (service as { [STATE]?: NamedState } | undefined)?.[STATE];
  if (state || !user) return state;
  throw new IocStateError('NO_STATE', `${user} on ${service?.constructor?.name ?? service}`);
}
