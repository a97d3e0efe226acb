import { computed } from '@angular/core';
import { ɵEngine, ɵisObject, ɵisThenable, ɵRuns, ɵState } from 'ngx-ioc-state';
import { explainLater } from './explain-later';
import { isGenerator, runGenerator } from './generators';
import { warnOfDependency } from './misuse';
import { trackIf } from './track-if';

declare const ngDevMode: unknown;

export type Method = (this: object, ...args: unknown[]) => unknown;

/** Assignments inside mutations, which are no edits of their own. */
const countAssignments = (): { count: number } => ({ count: 0 });

/** Turns a plain object's reads, assignments and calls into those of its state. */
export class PlainState {
  /** In development, the last field that gave out an object: the likely victim of a bad write. */
  private lastRead: string | undefined;
  private readonly runs: ɵRuns;
  private readonly assignments: { count: number };

  constructor(private readonly state: ɵState) {
    this.runs = state.injector.get(ɵRuns);
    this.assignments = state.injector.get(ɵEngine).part(countAssignments);
  }

  field(key: string): PropertyDescriptor {
    const { state } = this;
    const read = state.signalAt([key]);
    const type = state.typeOf(key);
    return {
      get: () => {
        if (state.editing) {
          state.trackUnfinished();
          return state.openDraft()[key];
        }
        const value = read();
        if ((typeof ngDevMode === 'undefined' || ngDevMode) && ɵisObject(value))
          this.lastRead = key;
        return value;
      },
      set: (value: unknown) => {
        if (state.editing) {
          // One of a @Mutation's writes. It is counted, so that the method making it is announced.
          this.assignments.count++;
          state.openDraft()[key] = value;
          return;
        }
        if (typeof ngDevMode === 'undefined' || ngDevMode) warnOfDependency(state, key, value);
        const values = { [key]: state.detach(value) };
        state.edit(type, [values[key]], () => state.assign(values), values);
      },
    };
  }

  cachedGetter(get: () => unknown): () => unknown {
    const { state } = this;
    const cache = computed(() => get.call(state.owner));
    // The cache knows nothing of a running mutation's writes, and must not keep its drafts.
    return () => (state.editing ? get.call(state.owner) : cache());
  }

  wrap(name: string, find: () => Method): Method {
    const type = this.state.typeOf(name);
    const { committer } = this.state;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the wrapper has its own `this`
    const self = this;
    const wrapper: Method = function (...args) {
      const { writes } = self;
      return trackIf(
        () => committer.batch(() => self.call(type, find(), this, args)),
        () => self.writes === writes,
      );
    };
    return Object.defineProperty(wrapper, 'length', { value: find().length });
  }

  /** Grows with each write to any state, so that a method which makes none is no mutation. */
  private get writes(): number {
    return this.state.committer.edits + this.assignments.count;
  }

  private call(type: string, method: Method, receiver: object, args: unknown[]): unknown {
    const { state, writes } = this;
    const { committer } = state;
    const position = committer.commit!.announcements.length;
    let isAsync = false;

    this.lastRead = undefined;
    return state.speakFor(type, args, (mutation) => {
      try {
        let result = method.apply(receiver, args);
        if (isGenerator(result))
          result = runGenerator(this.runs, state, type, result, this.explain);
        else if (typeof ngDevMode === 'undefined' || ngDevMode)
          result = explainLater(method, result, (error) => this.explain(type, error));
        isAsync = ɵisThenable(result);
        return result;
      } catch (error) {
        throw this.explain(type, error);
      } finally {
        if ((isAsync || this.writes !== writes) && !state.destroyed) {
          committer.announce(mutation, state, position);
        }
      }
    });
  }

  private readonly explain = (type: string, error: unknown): unknown =>
    this.state.explain(error, type, this.lastRead);
}
