import { IocStateError, ɵchildOf, ɵisThenable } from 'ngx-ioc-state';

/** What V8, SpiderMonkey and JavaScriptCore say about a write to a frozen object. */
const FROZEN =
  /read.?only|not extensible|non-writable|non-configurable|(cannot|unable to) delete property/i;

/** How esbuild, TypeScript and Babel begin an async function that they rewrite for zone.js. */
const REWRITTEN_ASYNC =
  /^[^{]*\{?\s*(var [^;]*;\s*)*(return )?[\w$.(, ]*(__async|__awaiter|_asyncToGenerator)\b/;

/** Replaces the engine's bare TypeError with one that names the member and the fix. */
export function explainFrozenWrite(error: unknown, type: string, field?: string): unknown {
  const isFrozenWrite =
    error instanceof IocStateError
      ? error.code === 'FROZEN_WRITE' && !error.cause
      : ɵchildOf(error, 'name') === 'TypeError' && FROZEN.test(String(error));
  if (!isFrozenWrite) return error;
  const culprit = field ? `"${type}", after reading "${field}"` : `"${type}"`;
  return new IocStateError('FROZEN_WRITE', culprit, { cause: error });
}

/** A method's result, with its rejection explained if it is an async function. */
export function explainLater(
  method: object,
  result: unknown,
  explain: (error: unknown) => unknown,
): unknown {
  if (!ɵisThenable(result)) return result;
  // Only an async function's promise is new on each call, and so may be swapped for another.
  if (method.constructor.name !== 'AsyncFunction' && !REWRITTEN_ASYNC.test(String(method)))
    return result;
  return result.then(undefined, (error) => {
    throw explain(error);
  });
}
