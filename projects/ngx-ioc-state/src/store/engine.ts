import { DestroyRef, EnvironmentInjector, inject, Injectable } from '@angular/core';
import { Subject } from 'rxjs';
import { Dictionary } from '../state/values';
import { WatchNode } from '../state/watch-node';
import { Announcement, Change, Commit, IMutation } from './commit';
import { Committer } from './committer';
import { DeliveryQueue } from './delivery-queue';
import { createReporter } from './error-reporter';
import type { NamedState } from './named-state';
import { IocPlugin, visitValueChanges } from './plugin';
import { Route, Routes } from './routes';

/** Hears of a commit as soon as it is certain, before any listener. It must not write state. */
export type CommitHook = (commit: Commit, changes: readonly Change[]) => void;

/** One application's states, and the one way out: signals, listeners, plugins, then reactions. */
@Injectable({ providedIn: 'root' })
export class Engine {
  readonly report = createReporter(inject(EnvironmentInjector));
  readonly queue = new DeliveryQueue(this.report);
  readonly committer = new Committer(this.queue, (commit) => this.#close(commit));
  readonly states = new Map<string, NamedState>();
  /** Every live service, with or without a state, in order of creation. */
  readonly services = new Set<object>();
  readonly handlers = new Routes();
  readonly reactions = new Routes();
  readonly bus = new Subject<IMutation>();
  readonly commitHooks = new Set<CommitHook>();
  /** The store's own tree: a child for each state's name. It is touched as states come and go. */
  readonly root = new WatchNode(this);
  readonly scopeCounts = new Map<string, number>();
  readonly startedPlugins = new WeakSet<IocPlugin>();
  plugins: readonly IocPlugin[] = [];
  /** Counts commits, so that a late subscriber can pass over those that it has already seen. */
  version = 0;
  /** Each state's `delivered`, by name. */
  #delivered: Dictionary | undefined;

  constructor() {
    inject(DestroyRef).onDestroy(() => this.bus.complete());
  }

  /** Runs users' code whose failure must not stop anyone else's. */
  guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.report(error);
    }
  }

  routesOf({ kind }: Route): Routes {
    return kind === 'reaction' ? this.reactions : this.handlers;
  }

  byName(read: (state: NamedState) => Dictionary): Dictionary {
    return Object.fromEntries([...this.states].map(([name, state]) => [name, read(state)]));
  }

  /** Whoever listens to `root` calls this first. Until then, commits spare themselves the work. */
  deliverToRoot(): Dictionary {
    return (this.#delivered ??= Object.setPrototypeOf(
      this.byName((state) => state.delivered),
      null,
    ));
  }

  /** Tells the store's readers that a state has come or, without a value, gone. */
  publishPresence(name: string, value?: Dictionary): void {
    const version = ++this.version;
    const delivered = this.#delivered;
    this.root.touch();
    if (!delivered) return;
    this.queue.push(() => {
      if (value) delivered[name] = value;
      else delete delivered[name];
      this.#notifyStore(name, delivered, version);
    });
  }

  #close(commit: Commit): void {
    const writeCount = commit.writes.length;
    let changes = commit.netChanges();
    for (const change of changes) {
      if (!this.#hasPlugins(change)) continue;
      visitValueChanges(commit, change, this.plugins, (plugin, valueChange, { edit }) => {
        if (edit.origin !== 'rollback' && edit.origin !== 'travel') {
          plugin.beforeValueChange?.(valueChange);
        }
      });
    }
    // What a plugin wrote has joined the commit.
    if (commit.writes.length > writeCount) changes = commit.netChanges();

    const version = ++this.version;
    this.queue.push(() => this.#deliver(commit, changes, version));
    if (this.commitHooks.size) {
      for (const hook of this.commitHooks) this.guard(() => hook(commit, changes));
    }
    if (commit.writes.some(({ state }) => state.commitHooks)) {
      for (const [state, writes] of commit.writesByState()) {
        state.commitHooks?.forEach((hook) => this.guard(() => hook(writes)));
      }
    }
  }

  #deliver(commit: Commit, changes: readonly Change[], version: number): void {
    this.queue.cause = commit.announcements[0] ?? this.queue.cause;
    for (const { state, before, after } of changes) {
      state.delivered = after;
      if (this.#delivered && !state.destroyed) this.#delivered[state.name] = after;
      state.root.walk(before, after, (node, value) => node.notify(value, after, version));
    }
    if (this.#delivered) {
      for (const { state } of changes) this.#notifyStore(state.name, this.#delivered, version);
    }

    for (const change of changes) {
      if (!this.#hasPlugins(change)) continue;
      visitValueChanges(commit, change, this.plugins, (plugin, valueChange) =>
        this.guard(() => plugin.afterValueChange?.(valueChange)),
      );
    }
    for (const announcement of commit.announcements) this.#react(announcement);
  }

  #react(announcement: Announcement): void {
    const { mutation, state } = announcement;
    this.queue.cause = announcement;
    if (this.bus.observed) this.bus.next(mutation);
    for (const route of this.reactions.find(mutation.type, state)) {
      this.guard(() => route.call([mutation]));
    }
  }

  #notifyStore(name: string, states: Dictionary, version: number): void {
    this.root.children?.get(name)?.notify(undefined, states, version);
    this.root.notify(undefined, states, version);
  }

  #hasPlugins({ state }: Change): boolean {
    return this.plugins.length + state.plugins.length > 0;
  }
}
