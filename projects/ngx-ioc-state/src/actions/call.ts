import { Observable } from 'rxjs';
import { ActionResult } from '../store/outcome';

/**
 * What an action can wait for: an Observable, a promise, or another action's call.
 *
 * @example
 * const source: CallSource<Todo[]> = http.get<Todo[]>('/api/todos');
 */
export type CallSource<T = unknown> = Observable<T> | PromiseLike<T>;

/**
 * The value that comes of waiting for `R`, through any promise, generator, Observable or action.
 *
 * @example
 * type Todos = CallValue<Promise<Observable<Todo[]>>>; // Todo[]
 */
export type CallValue<R> = 0 extends 1 & R
  ? R
  : R extends Generator<unknown, infer Returned, never>
    ? CallValue<Returned>
    : R extends PromiseLike<infer Resolved>
      ? IsResult<Resolved> extends true
        ? Extract<Resolved, { status: 'success'; value: unknown }>['value']
        : CallValue<Resolved>
      : R extends Observable<infer Emitted>
        ? Emitted
        : R;

type IsResult<T> = 0 extends 1 & T
  ? false
  : [T, { status: 'cancelled' }] extends [ActionResult<unknown>, T]
    ? true
    : false;

/**
 * Waits inside a generator body, with the result's type inferred. A failure is thrown there.
 *
 * @example
 * readonly load = action(this, 'user.load', function* (this: User) {
 *   return yield* call(this.http.get<Profile>('/api/me'));
 * });
 */
export function* call<S extends CallSource>(
  source: S,
): Generator<CallSource, CallValue<S>, unknown> {
  // The run that drives the generator sends back the source's value.
  return (yield source) as CallValue<S>;
}
