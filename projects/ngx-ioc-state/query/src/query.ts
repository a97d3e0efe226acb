import { CallValue } from 'ngx-ioc-state';
import { defineQuery } from './define-query';
import { Paging } from './definition';
import { Query, QueryOptions, QueryRun } from './query-types';
import { EntryResource } from './resource';

/**
 * A cached read of the server. With `into`, its rows live in a collection, so every list and page
 * shows the same row. The body is an action's.
 *
 * @example
 * readonly rows = collection(this, 'rows');
 * readonly one = query(this, 'articles.one', (_run, id: number) => this.api.get(id), { into: this.rows });
 * // In a component:
 * readonly article = inject(Articles).one.resource(() => [this.id()]);
 */
export function query<Owner extends object, Args extends unknown[], Returned, Failure = unknown>(
  service: Owner,
  type: string,
  body: (this: Owner, run: QueryRun, ...args: Args) => Returned,
  // Apart, because the compiler would settle on `Failure` as soon as it looked inside `NoInfer`.
  options?: NoInfer<Omit<QueryOptions<Args, CallValue<Returned>>, 'mapError'>> &
    Pick<QueryOptions<Args, CallValue<Returned>, Failure>, 'mapError'>,
): Query<Args, Exclude<CallValue<Returned>, undefined>, Failure>;
export function query(
  service: object,
  type: string,
  body: (run: QueryRun, ...args: unknown[]) => unknown,
  options: QueryOptions<unknown[], unknown> = {},
): object {
  const paging: Paging = {
    fetch: (run, _cursor, args) => body.call(service, run, ...args),
    show: ([page]) => page,
  };
  return defineQuery(service, type, paging, options, EntryResource);
}
