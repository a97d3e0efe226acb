import { DestroyRef, effect, untracked } from '@angular/core';
import { IocStateError } from '../errors';
import { Engine } from '../store/engine';
import { ambientInjector, requireInjector } from '../store/injector';
import { requireState } from '../store/named-state';
import { ActionRunner } from './action-runner';
import { Action, ActionOptions, ActionRun } from './action-types';
import { CallValue } from './call';

const POLICIES = ['parallel', 'latest', 'queue', 'drop'];

/**
 * Async work that belongs to a service or component, with status signals, a concurrency policy
 * and optimistic changes. The body returns a promise or an Observable, or is a generator.
 *
 * @example
 * readonly rename = action(this, 'todos.rename', (run, id: string, title: string) => {
 *   run.optimistic(() => this.setTitle(id, title));
 *   return this.http.patch(`/api/todos/${id}`, { title });
 * }, { concurrency: 'queue', key: (id) => id });
 */
export function action<Owner extends object, Args extends unknown[], Returned>(
  owner: Owner,
  type: string,
  body: (this: Owner, run: ActionRun, ...args: Args) => Returned,
  options?: NoInfer<ActionOptions<Args, CallValue<Returned>>>,
): Action<Args, CallValue<Returned>>;
export function action(
  owner: object,
  type: string,
  body: (run: ActionRun, ...args: unknown[]) => unknown,
  options: ActionOptions<unknown[], unknown> = {},
): Action<unknown[], unknown> {
  const { auto, concurrency = auto ? 'latest' : 'parallel' } = options;
  if (!POLICIES.includes(concurrency)) {
    throw new IocStateError('BAD_OPTION', `concurrency of "${type}" is not one of ${POLICIES}`);
  }
  const injector = requireInjector(
    `action "${type}"`,
    options.injector ?? ambientInjector() ?? requireState(owner)?.injector,
  );
  const runner = new ActionRunner(injector, owner, type, body, concurrency, options);
  const call = (...args: unknown[]): ReturnType<Action<unknown[], unknown>> =>
    untracked(() => runner.call(args));

  const unroute = injector.get(Engine).route({
    kind: 'handler',
    type,
    arity: body.length - 1,
    call: (args) => call(...args),
  });
  injector.get(DestroyRef).onDestroy(() => {
    unroute();
    untracked(() => runner.endOwner());
  });

  if (auto) {
    effect(
      () => {
        const args = auto();
        if (args) void call(...args);
      },
      { injector },
    );
  }

  return Object.assign(call, {
    isLoading: runner.status.isLoading,
    error: runner.status.error.asReadonly(),
    value: runner.status.value.asReadonly(),
    cancel: () => untracked(() => runner.cancel()),
    retry: () => untracked(() => runner.call(runner.lastArgs)),
  });
}
