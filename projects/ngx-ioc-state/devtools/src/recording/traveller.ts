import { Injector, NgZone } from '@angular/core';
import {
  IocStateError,
  ɵchangedKeys,
  ɵDictionary,
  ɵEngine,
  ɵJournal,
  ɵState,
  ɵrestoreAtStartup,
  ɵshare,
} from 'ngx-ioc-state';
import { Snapshot, snapshotOf, Step } from './entry';

/** Moves the live states to those of a snapshot, and works out snapshots that never were. */
export class Traveller {
  private readonly engine: ɵEngine;
  private readonly journal: ɵJournal;
  private readonly zone: NgZone;
  /** The parts of the last destination whose services did not exist. */
  private waiting = new Map<string, ɵDictionary>();

  constructor(injector: Injector) {
    this.engine = injector.get(ɵEngine);
    this.journal = injector.get(ɵJournal);
    this.zone = injector.get(NgZone);
  }

  live(): Snapshot {
    return snapshotOf([...this.engine.states].map(([name, state]) => [name, state.shown]));
  }

  /** A state that did not exist at that moment goes to its defaults. */
  go(snapshot: Snapshot): void {
    const { states } = this.engine;
    this.waiting = new Map(Object.entries(snapshot).filter(([name]) => !states.has(name)));
    this.move([...states.values()], snapshot);
  }

  forget(): void {
    this.waiting.clear();
  }

  /** Gives the states that have just come their parts of the last destination, and lists them. */
  welcome(): ɵState[] {
    const parts = [...this.waiting].filter(([name]) => this.engine.states.has(name));
    const states = parts.map(([name]) => this.engine.states.get(name)!);
    for (const state of states) {
      // As the strongest source, so that a read of storage does not overwrite it.
      ɵrestoreAtStartup(state, 'test', this.waiting.get(state.name)!, () => undefined);
      this.waiting.delete(state.name);
    }
    this.move(states, snapshotOf(parts));
    return states;
  }

  /** What a step would have made of other states than those that it found. */
  rerun(step: Step, start: Snapshot): Snapshot {
    const result = patch(step, start);
    const { writes = [] } = step;
    // A service that is gone cannot run its code, so its part stays a plain patch.
    if (!writes.length || writes.some(({ state }) => state.destroyed)) return result;

    const { committer, states } = this.engine;
    try {
      this.journal.rehearse(() => {
        for (const state of states.values()) this.set(state, start[state.name] ?? state.defaults);
        for (const { edit, outermost } of writes) if (edit === outermost) committer.mutate(edit);
        for (const [name, state] of states) {
          if (start[name]) result[name] = ɵshare(step.after[name], state.peek());
        }
      });
      return result;
    } catch (cause) {
      this.engine.committer.report(
        new IocStateError('REPLAY_FAILED', `"${step.types[0]}"`, { cause }),
      );
    }
    return start;
  }

  private move(states: readonly ɵState[], snapshot: Snapshot): void {
    const target = (state: ɵState): ɵDictionary => snapshot[state.name] ?? state.defaults;
    const moving = states.filter((state) => differ(state.shown, target(state)));
    // Entering the zone starts change detection, so only a real change may do it.
    if (!moving.length) return;
    this.zone.run(() => {
      this.engine.committer.transaction(() => {
        for (const state of moving) this.set(state, target(state));
      });
    });
  }

  private set(state: ɵState, value: ɵDictionary): void {
    this.engine.committer.mutate({
      state,
      mutation: { type: state.typeOf('travel'), payload: undefined },
      origin: 'travel',
      silent: true,
      apply: () => state.replace(value),
    });
  }
}

/** Whether two states, or two snapshots, differ in any key. */
export function differ(a: ɵDictionary, b: ɵDictionary): boolean {
  return (
    a !== b && (ɵchangedKeys(a, b).length > 0 || Object.keys(a).length !== Object.keys(b).length)
  );
}

/** `start`, with the top-level keys that a step changed set to the values that it gave them. */
function patch({ before, after }: Step, start: Snapshot): Snapshot {
  return snapshotOf(
    Object.entries(after).map(([name, value]) => {
      if (!before[name] || !start[name]) return [name, value];
      const changed = new Set(ɵchangedKeys(before[name], value));
      if (!changed.size) return [name, start[name]];
      const entries = [
        ...Object.entries(start[name]).filter(([key]) => key in value || !changed.has(key)),
        ...Object.entries(value).filter(([key]) => changed.has(key)),
      ];
      return [name, Object.fromEntries(entries)];
    }),
  );
}
