import { computed, Injector, signal, untracked } from '@angular/core';
import { ɵcarry, ɵDictionary, ɵEngine, ɵresets, ɵState, ɵWrite } from 'ngx-ioc-state';
import { entriesAt, keysOf, patch } from './entries';
import { coded } from './failure';
import { Link, LinkHost } from './link';
import { Member, readPart, Registry, registryOf, Reset } from './registry';
import { Schema } from './schema';
import { Slot } from './slot';
import { Status } from './status';
import { Place } from './storage';
import { Tracker } from './tracker';
import { Wanted, wantedKey, watchKey } from './watch-key';

export interface Settings {
  readonly key: string | (() => unknown);
  readonly place: Place | undefined;
  readonly sync: boolean;
  readonly onReset: 'remove' | 'keep';
  readonly injector: Injector | undefined;
}

/** One `persist` call. It links the state to its storage key, as that key and the user change. */
export class Persister implements Member {
  readonly status: Status;
  readonly tracker: Tracker;
  readonly ready = computed(() => !!this.wanted() && this.wanted() === this.loadedKey());
  private readonly wanted: Wanted;
  private readonly loadedKey = signal<string | undefined>(undefined);
  private readonly engine: ɵEngine;
  private readonly registry: Registry;
  private readonly cleanUps: (() => void)[] = [];
  private readonly waiters: (() => void)[] = [];
  private link: Link | undefined;
  /** The key whose user the state belongs to. */
  private followed: string | undefined;
  /** Whether that key's copy was kept at a sign-out, and is out of bounds since. */
  private parked = false;
  private lastWork: Promise<void> | undefined;
  /** While the key changes: the persisted keys that the next user begins with. */
  private handover: ɵDictionary | undefined;
  private signingOut = false;
  private ended = false;

  constructor(
    readonly state: ɵState,
    readonly schema: Schema,
    private readonly settings: Settings,
  ) {
    const { key, injector } = settings;
    const engine = (this.engine = state.injector.get(ɵEngine));
    this.registry = registryOf(engine);
    this.status = new Status(state.committer.report);
    this.tracker = new Tracker(state, schema, () => this.link?.schedule());
    this.wanted = wantedKey(key, state.name);
    this.open();
    this.registry.live.add(this);
    if (typeof key === 'function' && !state.destroyed) {
      this.cleanUps.push(
        watchKey(this.wanted, injector ?? state.injector, () => this.check()),
        engine.hook({ committed: ({ writes }) => this.afterCommit(writes) }),
      );
    }
    state.hook(
      {
        claims: (name) => typeof name === 'string' && schema.owns(name) && 'persisted',
        resetting: (reset) => this.beforeReset(reset),
        reset: ({ only }) => only || this.afterSignOut(),
        ended: () => this.end(),
      },
      injector,
    );
  }

  get key(): string | undefined {
    return this.parked || this.handover ? undefined : this.followed;
  }

  whenReady(): Promise<void> {
    this.check();
    if (untracked(this.ready)) return Promise.resolve();
    return this.ended ? this.flush() : new Promise((resolve) => this.waiters.push(resolve));
  }

  async flush(): Promise<void> {
    this.check();
    await Promise.all([!this.ended && this.link?.flush(), this.lastWork]);
  }

  async clear(): Promise<void> {
    this.check();
    await this.link?.clear();
  }

  check(): void {
    const { state, tracker } = this;
    if (this.handover || this.signingOut || this.ended || state.committer.commit) return;
    if (this.read() === this.followed) {
      // It may have changed and changed back.
      if (tracker.limit) this.link?.schedule();
      tracker.limit = undefined;
    } else if (this.followed === undefined) {
      tracker.limit = undefined;
      tracker.carries = true;
      untracked(() => this.open());
    } else {
      this.handover = this.schema.defaults;
      untracked(() => this.leave());
      this.engine.part(ɵresets).run(
        { only: state.name, keep: [] },
        (states) => this.wipe(states),
        () => this.open(),
      );
    }
  }

  private read(): string | undefined {
    const wanted = untracked(this.wanted);
    if (typeof wanted !== 'object') return wanted;
    untracked(() => this.status.fail(wanted, true));
    return undefined;
  }

  /** A key that follows the store changes with its commit, before the call that made it returns. */
  private afterCommit(writes: readonly ɵWrite[]): void {
    if (untracked(this.wanted) === this.followed) return;
    // A sign-out that passes through another key ends the parking, even if the user is back.
    if (this.signingOut) return void (this.parked = false);
    if (this.followed) this.tracker.limit ??= writes.find(({ state }) => state === this.state);
    this.state.committer.queue.push(() => this.check());
  }

  private open(): void {
    const { state, schema, tracker, registry, status, settings } = this;
    this.handover = undefined;
    if (this.signingOut || this.ended) return;
    const key = this.read();
    this.parked &&= key === this.followed;
    this.followed = key;
    this.loadedKey.set(undefined);
    if (key === undefined) return;

    const ready = (): void => {
      this.loadedKey.set(key);
      this.release();
    };
    if (this.parked) return ready();
    if (settings.place) {
      const slot = new Slot(settings.place, key);
      const isSwept = !settings.place.own && key.startsWith('ioc:');
      if (this.signOuts && settings.onReset === 'remove' && !isSwept) {
        registry.removeAtSignOut(slot, state);
      }
      const { sync } = settings;
      this.link = new Link(slot, {
        state,
        schema,
        tracker,
        status,
        sync,
        ready,
        ...this.rules(key),
      });
      this.link.open(registry.lastWork.get(key));
    } else {
      ready();
    }

    const part = registry.waiting.get(key);
    registry.waiting.delete(key);
    if (!part) return;
    try {
      tracker.replace(readPart(schema, key, part), true);
      tracker.markReplaced();
    } catch (cause) {
      status.fail(coded('INVALID_DATA', `The snapshot's part "${key}" was refused`, cause));
    }
  }

  private get signOuts(): ReturnType<typeof ɵresets>['signOuts'] {
    return this.engine.part(ɵresets).signOuts;
  }

  /** What sign-outs mean for the text under one key. */
  private rules(key: string): Pick<LinkHost, 'interrupted' | 'isStale' | 'rule' | 'needsRule'> {
    const { baseName: name } = this.state;
    const { onReset: on } = this.settings;
    const isImplied = on === 'remove' && key === `ioc:${name}`;
    return {
      interrupted: () => {
        this.check();
        // Twice: it stays true only while the sign-out waits for its turn.
        return !!this.signOuts?.catchUp() && this.signOuts.catchUp();
      },
      isStale: (text) => on === 'remove' && !!this.signOuts?.isStale(key, text),
      rule: () =>
        this.signOuts || !isImplied ? { name, on, epoch: this.signOuts?.epoch() ?? 0 } : undefined,
      needsRule: on === 'keep' || (!!this.signOuts && !isImplied),
    };
  }

  private leave(): void {
    const { link, state } = this;
    this.link = undefined;
    const owner = this.settings.onReset === 'remove' ? state : undefined;
    if (link) this.lastWork = this.registry.close(link, owner);
  }

  /** Puts the persisted keys back, and empties the states that features keep for the service. */
  private wipe(states: readonly ɵState[]): void {
    const { state: own, schema, tracker, handover } = this;
    const { committer } = own;
    if (this.ended) return;
    committer.transaction(() => {
      for (const state of states) {
        const isOwn = state === own;
        const apply = (): void => {
          const value = state.peek();
          const keys = keysOf(handover!, schema.select(value));
          state.replace(isOwn ? patch(value, entriesAt(handover!, keys)) : state.defaults);
        };
        const mutation = { type: own.typeOf('restore'), payload: handover };
        committer.mutate({ state, mutation, apply, origin: 'reset', silent: !isOwn });
      }
    });
    tracker.restart();
    tracker.carries = handover !== schema.defaults;
  }

  private beforeReset({ only, keep }: Reset): void {
    const { state, schema, tracker, link } = this;
    if (only) {
      if (!this.handover || !tracker.limit) return;
      // What was changed after the key belongs to the next user.
      const [before, after] = [tracker.current(), tracker.current(false)];
      this.handover = ɵcarry(state, before, after, schema.defaults, {
        alone: true,
        spell: schema.spell,
      });
      return;
    }
    this.signingOut = true;
    this.parked ||= this.settings.onReset === 'keep' && !!link;
    if (!this.parked && link && !keep.includes(link.slot.key)) link.abandon();
    this.leave();
  }

  private afterSignOut(): void {
    // It has one only if it began in the middle of the reset.
    this.link?.abandon();
    this.leave();
    this.tracker.restart();
    this.status.recover();
    this.signingOut = false;
    if (this.handover) this.handover = this.schema.defaults;
    else this.open();
  }

  private end(): void {
    const { link, followed } = this;
    this.ended = true;
    this.registry.live.delete(this);
    for (const cleanUp of this.cleanUps) cleanUp();
    this.leave();
    this.tracker.end();
    // A service that has ended may still be told to remove its copy, unless that is not its own.
    if (untracked(this.wanted) === followed) this.link = link;
    void this.flush().then(() => {
      this.loadedKey.set(followed);
      this.release();
    });
  }

  private release(): void {
    for (const resolve of this.waiters.splice(0)) resolve();
  }
}
