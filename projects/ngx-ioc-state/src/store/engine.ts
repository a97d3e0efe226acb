import { DestroyRef, EnvironmentInjector, inject, Injectable } from '@angular/core';
import { Subject } from 'rxjs';
import { IMutation } from '../commit/commit';
import { Committer } from '../commit/committer';
import { createReporter } from '../commit/error-reporter';
import { Drafts } from '../draft/draft-scope';
import { define, Dictionary } from '../draft/values';
import { WatchNode } from '../state/watch-node';
import { Change, Commit, NamedState, Write } from './named-state';
import { partOf, Parts } from './parts';
import { ResetHooks } from './reset';
import { Route, Routes } from './routes';
import { ValueChange, ValueHooks, visitValueChanges } from './value-change';

/** What a feature hears of the whole application. See `Engine.hook`. */
export interface EngineHooks extends ResetHooks {
  /** A commit is certain, and no listener has heard of it yet. It must not write state. */
  committed?(commit: Commit, changes: readonly Change[]): void;
  /** A state has joined the store. */
  registered?(state: NamedState): void;
}

/** One application's states, and the one way out: signals, listeners, plugins, then reactions. */
@Injectable({ providedIn: 'root' })
export class Engine {
  readonly committer = new Committer<NamedState>(
    createReporter(inject(EnvironmentInjector)),
    (commit) => this.#close(commit),
  );
  readonly #states = new Map<string, NamedState>();
  readonly states: ReadonlyMap<string, NamedState> = this.#states;
  /** @internal */
  readonly drafts = new Drafts(() => [...this.#states.values()].map((state) => state.base));
  /** @internal Every live service, with or without a state, in order of creation. */
  readonly services = new Set<object>();
  /** @internal */
  readonly handlers = new Routes();
  /** @internal */
  readonly reactions = new Routes();
  /** @internal */
  readonly bus = new Subject<IMutation>();
  /** @internal The store's own tree: a child for each name. It is touched as states come and go. */
  readonly root = new WatchNode(this);
  /** @internal */
  readonly startedPlugins = new WeakSet<object>();
  /** @internal The plugins of every state. */
  plugins: readonly ValueHooks[] = [];
  /** @internal */
  hooks: readonly EngineHooks[] = [];
  readonly #parts: Parts<Engine> = new Map();
  /** Each state's `delivered`, by name. */
  #delivered: Dictionary | undefined;

  constructor() {
    inject(DestroyRef).onDestroy(() => this.bus.complete());
  }

  /** This application's one value of a kind, which `create` makes at the first call. */
  part<T>(create: (engine: Engine) => T): T {
    return partOf(this.#parts, this, create);
  }

  /** Attaches a feature until the result is called. */
  hook(hooks: EngineHooks): () => void {
    this.hooks = [...this.hooks, hooks];
    return () => void (this.hooks = this.hooks.filter((other) => other !== hooks));
  }

  /** Lets `dispatch` or the bus reach a function, until the result is called. */
  route(route: Route): () => void {
    this.routesOf(route).add(route);
    return () => this.routesOf(route).delete(route);
  }

  /** @internal */
  routesOf({ kind }: Route): Routes {
    return kind === 'reaction' ? this.reactions : this.handlers;
  }

  /** Whether any method, action or reaction listens under a type. */
  hears(type: string): boolean {
    return this.handlers.find(type).length + this.reactions.find(type).length > 0;
  }

  /** The plugins of a state or, with none, those of every state. */
  pluginsOf(state?: NamedState): readonly ValueHooks[] {
    return state?.plugins.length ? [...new Set([...this.plugins, ...state.plugins])] : this.plugins;
  }

  /** @internal */
  byName(read: (state: NamedState) => Dictionary): Dictionary {
    return Object.fromEntries([...this.#states].map(([name, state]) => [name, read(state)]));
  }

  /** @internal A listener of `root` calls this first. Until then, commits spare themselves the work. */
  deliverToRoot(): Dictionary {
    return (this.#delivered ??= this.byName((state) => state.delivered));
  }

  /** @internal Adds a state, or takes out one that is destroyed, and tells the store's readers. */
  publish(state: NamedState): void {
    const { name, defaults, destroyed } = state;
    const version = ++this.committer.version;
    const delivered = this.#delivered;
    if (destroyed) this.#states.delete(name);
    else this.#states.set(name, state);
    this.root.touch();
    if (delivered) {
      this.committer.queue.push(() => {
        if (destroyed) delete delivered[name];
        else define(delivered, name, defaults);
        this.#notifyStore(state, delivered, version);
      });
    }
    if (!destroyed) for (const hooks of this.hooks) hooks.registered?.(state);
  }

  #close(commit: Commit): void {
    const { committer } = this;
    const { writes } = commit;
    const writeCount = writes.length;
    // Most commits have no plugin or hook to hear of them, and are spared the search.
    const isHeard = this.plugins.length + this.hooks.length > 0 || writes.some(hasOwnHearers);
    let changes = commit.netChanges();
    if (isHeard) this.#visitPlugins(writes, changes, askPlugin);
    // What a plugin wrote has joined the commit.
    if (writes.length > writeCount) changes = commit.netChanges();

    const version = ++committer.version;
    committer.queue.push(() => this.#deliver(commit, changes, version, isHeard));
    if (!isHeard) return;
    for (const hooks of this.hooks) committer.guard(() => hooks.committed?.(commit, changes));
    commit.writesByState().forEach((own, state) => {
      state.hooks?.forEach((_, hooks) => committer.guard(() => hooks.committed?.(own)));
    });
  }

  #deliver(commit: Commit, changes: readonly Change[], version: number, isHeard: boolean): void {
    const { writes, announcements } = commit;
    const { committer, bus } = this;
    const { queue } = committer;
    const delivered = this.#delivered;
    queue.cause = announcements[0] ?? queue.cause;
    for (const { state, before, after } of changes) {
      state.delivered = after;
      if (this.#delivered && !state.destroyed) this.#delivered[state.name] = after;
      state.root.walk(before, after, (node, value) => node.notify(value, after, version));
    }
    if (delivered) for (const { state } of changes) this.#notifyStore(state, delivered, version);

    if (isHeard) this.#visitPlugins(writes, changes, tellPlugin);
    for (const announcement of announcements) {
      const { mutation, state } = announcement;
      queue.cause = announcement;
      if (bus.observed) bus.next(mutation);
      for (const route of this.reactions.find(mutation.type, state)) {
        committer.guard(() => route.call([mutation]));
      }
    }
  }

  #visitPlugins(writes: Write[], changes: readonly Change[], visit: typeof askPlugin): void {
    for (const change of changes) {
      const plugins = this.pluginsOf(change.state);
      if (plugins.length) visitValueChanges(plugins, writes, change, visit);
    }
  }

  #notifyStore({ name }: NamedState, states: Dictionary, version: number): void {
    this.root.children?.get(name)?.notify(undefined, states, version);
    this.root.notify(undefined, states, version);
  }
}

const hasOwnHearers = ({ state }: Write): unknown => state.hooks ?? state.plugins.length;

function askPlugin(plugin: ValueHooks, change: ValueChange, { state, origin }: Write): void {
  if (origin === 'rollback' || origin === 'travel' || origin === 'reset') return;
  // A throw refuses the commit, but a rejection comes too late for that.
  const result = plugin.beforeValueChange?.(change);
  state.committer.guard(() => result);
}

function tellPlugin(plugin: ValueHooks, change: ValueChange, { state }: Write): void {
  state.committer.guard(() => plugin.afterValueChange?.(change));
}
