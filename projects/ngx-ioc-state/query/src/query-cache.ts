import { Injector, signal, untracked } from '@angular/core';
import { ɵCache, ɵcaches, ɵEngine, ɵmarkResult, ɵState } from 'ngx-ioc-state';
import { Definition } from './definition';
import { Entry } from './entry';
import { Address, addressOf } from './entry-key';
import { Expiry } from './expiry';
import { Result } from './request';

/** One query's entries, from when each is first asked for until it expires or its owner ends. */
export class QueryCache implements ɵCache {
  readonly type: string;
  readonly entries = new Map<string, Entry>();
  /** Counts resets. What a reader kept from before one must not be shown. */
  readonly resets = signal(0);
  readonly hasEnded = signal(false);
  readonly #expiry: Expiry<Entry>;

  constructor(
    readonly query: Definition,
    injector: Injector,
  ) {
    const { host, type, store, surroundings, keepMs } = query;
    const { tables } = store.layout;
    const engine = injector.get(ɵEngine);
    this.type = type;
    this.#expiry = new Expiry(surroundings, keepMs, (entries) => this.#evict(entries));
    engine.part(ɵcaches).add(this);
    for (const { holders } of tables) holders.add(store);

    // Entries are of no use without their rows, which another service may have.
    const states = [...new Set([host, ...tables.map(({ source }) => source.state)])];
    const stops = [
      surroundings.onReturn(() => this.#each((entry) => entry.refresh())),
      ...states.map((state) => state.hook({ emptied: () => this.#onEmptied(state) })),
      engine.hook({
        resetting: ({ covers }) => states.some(covers) && this.#each((entry) => entry.cancel()),
        reset: ({ covers, only }) => {
          if (!states.some(covers)) return;
          if (store.all.length) store.clear(`${type} evict`, 'reset');
          this.#reset(!only);
        },
      }),
    ];
    const ended = (): void => {
      untracked(() => this.hasEnded.set(true));
      for (const stop of stops) stop?.();
      this.#each((entry) => (entry.readers.clear(), entry.cancel()));
      this.entries.clear();
      this.#expiry.clear();
      engine.part(ɵcaches).delete(this);
      for (const { holders } of tables) holders.delete(store);
      if (!surroundings.isClosing) this.#collect();
    };
    host.hook({ ended }, injector);
  }

  addressOf(args: readonly unknown[]): Address {
    return addressOf(this.type, args);
  }

  /** Makes the entry if there is none. The caller gives it a reader or a request, or reports it. */
  entryAt(address: Address): Entry {
    let entry = this.entries.get(address.key);
    if (!entry)
      this.entries.set(address.key, (entry = new Entry(this.query, address, this.#onIdle)));
    return entry;
  }

  /** Tracked. */
  valueAt(key: string): unknown {
    const stored = this.query.store.get(key);
    if (!stored) return undefined;
    let entry = this.entries.get(key);
    // A rollback or time travel has brought it back.
    if (!entry) untracked(() => (entry = this.entryAt({ key, args: stored.args })).report());
    return entry!.value();
  }

  call(args: readonly unknown[]): Promise<Result> {
    return this.ask((resolve) => this.entryAt(this.addressOf(args)).call(resolve));
  }

  /** Starts work that has a result. `start` may give `false` for there being nothing to do. */
  ask(start: (resolve: (result: Result) => void) => false | void): Promise<Result> {
    const { committer } = this.query.host;
    return new Promise((resolve) =>
      untracked(() => {
        try {
          if (this.mayStart && start(resolve) !== false) return;
          resolve(ɵmarkResult({ status: 'cancelled' }, this.type));
        } catch (error) {
          committer.report(error);
          resolve(ɵmarkResult({ status: 'error', error }, this.type));
        }
      }),
    );
  }

  get mayStart(): boolean {
    const { host, surroundings } = this.query;
    return !this.hasEnded() && !surroundings.isClosing && !host.committer.commit?.rehearsal;
  }

  invalidate(leadingArgs: readonly unknown[]): void {
    const { key } = this.addressOf(leadingArgs);
    // After the open commit, whose changes the new requests must not take for an overlap.
    this.#later(() => this.#each((entry) => entry.key.startsWith(key) && entry.invalidate()));
  }

  #later(work: () => void): void {
    if (untracked(() => this.mayStart)) this.query.host.committer.queue.push(work);
  }

  #each(visit: (entry: Entry) => unknown): void {
    untracked(() => [...this.entries.values()].forEach(visit));
  }

  readonly #onIdle = (entry: Entry, isIdle: boolean): void => {
    if (this.entries.get(entry.key) !== entry || this.hasEnded()) return;
    if (!isIdle) this.#expiry.delete(entry);
    // Time travel takes a value away for a while, and its age must still be known afterwards.
    else if (this.query.store.get(entry.key) || entry.time !== undefined || entry.error())
      this.#expiry.add(entry);
    else this.entries.delete(entry.key);
  };

  #evict(entries: readonly Entry[]): void {
    const { host, store } = this.query;
    const { committer } = host;
    for (const { key } of entries) this.entries.delete(key);
    const keys = new Set(store.all.map(store.keyOf).filter((key) => !this.entries.has(key)));
    if (!keys.size) return;
    committer.guard(() =>
      committer.batch(() => {
        committer.announce({ type: `${this.type} evict`, payload: undefined }, host);
        store.evict(keys);
        this.#collect();
      }),
    );
  }

  #collect(): void {
    const { host, store } = this.query;
    for (const table of store.layout.tables) host.committer.guard(() => table.collect(this.type));
  }

  #onEmptied(state: ɵState): void {
    const { commit } = state.committer;
    this.query.store.clear(state.typeOf('reset'));
    // A commit that is refused has no writes left.
    this.#later(() => commit!.writes.length && this.#reset(false));
  }

  #reset(isSignOut: boolean): void {
    this.resets.update((count) => count + 1);
    this.#each((entry) => {
      entry.reset(isSignOut);
      if (!entry.readers.size) this.entries.delete(entry.key);
    });
    this.#expiry.clear();
    this.#collect();
  }
}
