import { computed } from '@angular/core';
import {
  ɵisGenerator,
  ɵisObject,
  ɵisThenable,
  ɵmutationOf,
  ɵexplainFrozenWrite,
  ɵNamedState,
  ɵtrackIf,
} from 'ngx-ioc-state';
import { explainLater } from './explain-later';
import { GeneratorRunner } from './generator-runner';
import { warnOfDependency } from './misuse';

declare const ngDevMode: unknown;

export type Method = (this: object, ...args: unknown[]) => unknown;

/** Turns a plain object's reads, assignments and calls into those of its state. */
export class PlainState {
  /** In development, the last field that gave out an object: the likely victim of a bad write. */
  private lastRead: string | undefined;
  private readonly generators: GeneratorRunner;

  constructor(private readonly state: ɵNamedState) {
    this.generators = new GeneratorRunner(state);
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
          state.engine.committer.edits++;
          state.openDraft()[key] = value;
          return;
        }
        if (typeof ngDevMode === 'undefined' || ngDevMode) warnOfDependency(state, key, value);
        const values = { [key]: state.detach(value) };
        state.engine.committer.mutate({
          state,
          mutation: state.runningMethod ?? { type, payload: values[key] },
          silent: !!state.runningMethod,
          values,
          apply: () => state.assign(values),
        });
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
    const { committer } = this.state.engine;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the wrapper has its own `this`
    const self = this;
    const wrapper: Method = function (...args) {
      const edits = committer.edits;
      return ɵtrackIf(
        () => committer.batch(() => self.call(type, find(), this, args)),
        () => committer.edits === edits,
      );
    };
    return Object.defineProperty(wrapper, 'length', { value: find().length });
  }

  private call(type: string, method: Method, receiver: object, args: unknown[]): unknown {
    const { state } = this;
    const { committer, queue } = state.engine;
    const { announcements } = committer.commit!;
    const position = announcements.length;
    const mutation = ɵmutationOf(type, state.detach(args));
    const outer = state.runningMethod;
    const edits = committer.edits;
    let isAsync = false;

    state.runningMethod ??= mutation;
    this.lastRead = undefined;
    try {
      let result = method.apply(receiver, args);
      if (ɵisGenerator(result)) result = this.generators.run(type, result, this.explain);
      else if (typeof ngDevMode === 'undefined' || ngDevMode)
        result = explainLater(method, result, (error) => this.explain(type, error));
      isAsync = ɵisThenable(result);
      return result;
    } catch (error) {
      throw this.explain(type, error);
    } finally {
      state.runningMethod = outer;
      if ((isAsync || committer.edits !== edits) && !state.destroyed && queue.admits(type)) {
        announcements.splice(position, 0, { mutation, state, cause: queue.cause });
      }
    }
  }

  private readonly explain = (type: string, error: unknown): unknown =>
    typeof ngDevMode === 'undefined' || ngDevMode
      ? ɵexplainFrozenWrite(error, type, this.lastRead)
      : error;
}
