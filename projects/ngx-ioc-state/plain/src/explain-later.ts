import { ɵisThenable } from 'ngx-ioc-state';

/** How esbuild, TypeScript and Babel begin an async function that they rewrite for zone.js. */
const REWRITTEN_ASYNC =
  /^[^{]*\{?\s*(var [^;]*;\s*)*(return )?[\w$.(, ]*(__async|__awaiter|_asyncToGenerator)\b/;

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
