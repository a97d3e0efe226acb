import { Signal } from '@angular/core';
import { CallValue, IocStateError } from 'ngx-ioc-state';
import { defineQuery } from './define-query';
import { Paging } from './definition';
import { PagedQuery, PagedQueryOptions, QueryRun } from './query-types';
import { Result } from './request';
import { EntryResource } from './resource';

class PagesResource extends EntryResource {
  get hasMore(): Signal<unknown> {
    return this.derive('hasMore', () => {
      const { key } = this;
      return key !== undefined && this.cache.query.store.get(key)?.next !== undefined;
    });
  }

  readonly loadMore = (): Promise<Result> =>
    this.cache.ask((resolve) => !!this.hasMore() && this.follow()!.loadMore(resolve));
}

/**
 * A {@link query} for an endless list. Its value is the array of pages, and its resource has
 * `hasMore()` and `loadMore()`.
 *
 * @example
 * readonly feed = pagedQuery(this, 'articles.feed', (_run, offset: number, tag: string) => this.api.list(tag, offset), {
 *   first: 0,
 *   next: (page) => page.nextOffset,
 *   into: { articles: this.rows },
 * });
 */
export function pagedQuery<
  Owner extends object,
  Cursor,
  Args extends unknown[],
  Returned,
  Failure = unknown,
>(
  service: Owner,
  type: string,
  body: (this: Owner, run: QueryRun, cursor: Cursor, ...args: Args) => Returned,
  // Apart, as in `query`.
  options: NoInfer<Omit<PagedQueryOptions<Args, CallValue<Returned>, Cursor>, 'mapError'>> &
    Pick<PagedQueryOptions<Args, CallValue<Returned>, Cursor, Failure>, 'mapError'>,
): PagedQuery<Args, Exclude<CallValue<Returned>, undefined>, Failure>;
export function pagedQuery(
  service: object,
  type: string,
  body: (run: QueryRun, cursor: unknown, ...args: unknown[]) => unknown,
  options: PagedQueryOptions<unknown[], unknown, unknown>,
): object {
  if (typeof options?.next !== 'function') {
    throw new IocStateError('BAD_OPTION', `"${type}" needs the options first and next`);
  }
  const paging: Paging = {
    first: options.first,
    next: options.next,
    fetch: (run, cursor, args) => body.call(service, run, cursor, ...args),
    show: (pages) => pages,
  };
  return defineQuery(service, type, paging, options, PagesResource);
}
