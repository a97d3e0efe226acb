import { IocStateError } from '../errors';
import { hide, isObject } from '../draft/values';

/**
 * How a call of an action ended.
 *
 * @example
 * const result = await todos.load(1);
 * if (result.status === 'success') console.log(result.value);
 */
export type ActionResult<T, Failure = unknown> =
  | { readonly status: 'success'; readonly value: T }
  | { readonly status: 'error'; readonly error: Failure }
  | { readonly status: 'cancelled' };

/** Holds the action's type. It tells a result from users' data that only looks like one. */
const ACTION_TYPE = /* @__PURE__ */ Symbol('ioc result');

export function markResult<T>(result: ActionResult<T>, type: string): ActionResult<T> {
  return hide(result, ACTION_TYPE, type);
}

export function isActionResult(
  value: unknown,
): value is ActionResult<unknown> & { [ACTION_TYPE]: string } {
  return isObject(value) && ACTION_TYPE in value;
}

/** An action's value, or its failure as a throw. Anything else comes back as it is. */
export function unwrapResult(value: unknown): unknown {
  if (!isActionResult(value)) return value;
  if (value.status === 'success') return value.value;
  throw value.status === 'error'
    ? value.error
    : new IocStateError('ACTION_CANCELLED', `"${value[ACTION_TYPE]}"`);
}

/** How a promise ended. An action's result stays as it is. */
export async function toResult(work: unknown, type: string): Promise<ActionResult<unknown>> {
  try {
    const value = await work;
    return isActionResult(value) ? value : markResult({ status: 'success', value }, type);
  } catch (error) {
    return markResult({ status: 'error', error }, type);
  }
}
