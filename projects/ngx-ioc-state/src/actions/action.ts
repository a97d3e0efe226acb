import { DestroyRef, effect, untracked } from '@angular/core';
import { IocStateError } from '../errors';
import { Engine } from '../store/engine';
import { ambientInjector, requireInjector } from '../store/injector';
import { requireState } from '../store/named-state';
import { ActionResult } from '../store/outcome';
import { ActionRunner } from './action-runner';
import { ActionOptions, KeyedAction, ReceivingRun } from './action-types';
import { warnIfAutoLoops } from './auto-warning';
import { CallValue } from './call';

declare const ngDevMode: unknown;

type AboutFailure = 'mapError' | 'onError' | 'onSettled';

const POLICIES = ['parallel', 'latest', 'queue', 'drop'];

/**
 * Async work that belongs to a service or component, with status signals, a concurrency policy
 * and optimistic changes. The body returns a promise or an Observable, or is a generator.
 *
 * @example
 * readonly rename = action(this, 'todos.rename', (_run, id: string, title: string) => this.api.rename(id, title), {
 *   optimistic: (id, title) => this.list.update(id, { title }),
 *   concurrency: 'queue',
 *   key: (id) => id,
 * });
 */
export function action<Owner extends object, Args extends unknown[], Returned, Failure = unknown>(
  owner: Owner,
  type: string,
  body: (this: Owner, run: ReceivingRun, ...args: Args) => Returned,
  // Apart, because the compiler would settle on `Failure` as soon as it looked inside `NoInfer`.
  options?: NoInfer<Omit<ActionOptions<Args, CallValue<Returned>>, AboutFailure>> &
    Pick<ActionOptions<Args, CallValue<Returned>, Failure>, AboutFailure>,
): KeyedAction<Args, CallValue<Returned>, Failure>;
export function action(
  owner: object,
  type: string,
  body: (run: ReceivingRun, ...args: unknown[]) => unknown,
  options: ActionOptions<unknown[], unknown> = {},
): KeyedAction<unknown[], unknown> {
  const { auto, concurrency = auto ? 'latest' : 'parallel' } = options;
  if (!POLICIES.includes(concurrency)) {
    throw new IocStateError('BAD_OPTION', `concurrency of "${type}" is not one of ${POLICIES}`);
  }
  const injector = requireInjector(
    `action "${type}"`,
    options.injector ?? ambientInjector() ?? requireState(owner)?.injector,
  );
  const runner = new ActionRunner(injector, owner, type, body, concurrency, options);
  const call = (...args: unknown[]): Promise<ActionResult<unknown>> => runner.call(args);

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
    const read =
      typeof ngDevMode === 'undefined' || ngDevMode ? warnIfAutoLoops(auto, type, injector) : auto;
    effect(() => runner.follow(read()), { injector });
  }

  return Object.assign(call, runner.status.handle, {
    for: (key: unknown) => {
      if (!options.key) throw new IocStateError('BAD_OPTION', `for() needs a key on "${type}"`);
      return runner.keys.watch(key).handle;
    },
  });
}
