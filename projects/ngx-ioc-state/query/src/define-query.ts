import { untracked } from '@angular/core';
import { IocStateError, ɵambientInjector, ɵrequireState } from 'ngx-ioc-state';
import { Paging } from './definition';
import { EntryStore } from './entry-store';
import { Layout } from './layout';
import { QueryCache } from './query-cache';
import { QueryOptions } from './query-types';
import { Result } from './request';
import { ArgsSource, EntryResource } from './resource';
import { Surroundings } from './surroundings';
import { transfer } from './transfer';
import { warnOfClaims } from './warnings';

declare const ngDevMode: unknown;

/** Gives a query's members. */
export function defineQuery(
  service: object,
  type: string,
  paging: Paging,
  options: QueryOptions<unknown[], unknown>,
  Resource: typeof EntryResource,
): object {
  const host = ɵrequireState(service, `query "${type}"`);
  const { into, receive, mapError, staleMs = 30_000, keepMs = 300_000, retries = 3 } = options;
  const { injector = ɵambientInjector() ?? host.injector } = options;
  if (!(staleMs >= 0 && keepMs >= 0 && retries >= 0)) {
    throw new IocStateError('BAD_OPTION', `"${type}" needs staleMs, keepMs and retries >= 0`);
  }

  const cache = untracked(() => {
    const surroundings = injector.get(Surroundings);
    const layout = new Layout(type, into);
    const store = new EntryStore(host, layout, injector);
    const definition = { host, type, paging, store, surroundings, receive, mapError };
    const limits = { staleMs, keepMs, retries: surroundings.isServer ? 0 : retries };
    const created = new QueryCache({ ...definition, ...limits }, injector);
    transfer(created);
    if (typeof ngDevMode === 'undefined' || ngDevMode) warnOfClaims(layout);
    return created;
  });

  return Object.assign((...args: unknown[]): Promise<Result> => cache.call(args), {
    resource: (args?: ArgsSource, given?: object) => new Resource(cache, args, given),
    get: (...args: unknown[]) => cache.valueAt(cache.addressOf(args).key),
    invalidate: (...leadingArgs: unknown[]) => cache.invalidate(leadingArgs),
    update: (change: (draft: unknown, args: readonly unknown[]) => unknown) =>
      host.edit(`${type}.update`, [], () => cache.query.store.update(`${type}.update`, change)),
  });
}
