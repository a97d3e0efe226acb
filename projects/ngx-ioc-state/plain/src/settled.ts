import { ActionResult, CallValue, IocStateError, ɵtoResult } from 'ngx-ioc-state';
import { isGenerator } from './generators';

/**
 * How a call of a plain class's generator method ended. A failure is a result, not a rejection.
 *
 * @example
 * const result = await settled(user.loadAll());
 * if (result.status === 'error') showRetry(result.error);
 */
export function settled<R extends Generator<unknown, unknown, never> | PromiseLike<unknown>>(
  call: R,
): Promise<ActionResult<CallValue<R>>>;
export async function settled(call: unknown): Promise<ActionResult<unknown>> {
  if (isGenerator(call)) {
    throw new IocStateError('NO_STATE', 'settled() got a generator that no stateful object runs');
  }
  return ɵtoResult(call, 'settled');
}
