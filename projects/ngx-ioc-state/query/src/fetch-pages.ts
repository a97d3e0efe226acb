import { ɵRun } from 'ngx-ioc-state';
import { Observable } from 'rxjs';
import { Definition } from './definition';
import { addressOf } from './entry-key';
import { QueryRun } from './query-types';
import { retryDelay } from './retry';

/** What one request has brought. */
export interface Fetched {
  /** As the server gave them. */
  readonly answers: unknown[];
  /** The same, as they are stored. */
  readonly pages: unknown[];
  readonly next: unknown;
}

export interface Plan {
  readonly args: readonly unknown[];
  /** The stored pages that these will replace. */
  readonly old: readonly unknown[];
  readonly cursor: unknown;
  /** How many pages are wanted. It may rise while they are being fetched. */
  count(): number;
  /** Says whether the application must wait. It need not during the pause before a retry. */
  setBusy(isBusy: boolean): void;
}

/** Fetches pages in order, and tries each again while its failure may pass. */
export async function fetchPages(
  { type, paging, store, surroundings, retries }: Definition,
  run: ɵRun,
  { args, old, cursor, count, setBusy }: Plan,
): Promise<Fetched> {
  const { abortSignal } = run;
  // `Run.call` does at run time what `CallValue` describes.
  const handle: QueryRun = { abortSignal, call: (source) => run.call(source) as Promise<never> };
  const answers: unknown[] = [];
  const pages: unknown[] = [];

  for (let failures = 0; ;) {
    let answer: unknown;
    try {
      setBusy(true);
      // A copy, since the entry's own arguments are state.
      answer = await run.follow(paging.fetch(handle, cursor, addressOf(type, args).args));
    } catch (error) {
      const delay = failures < retries && !run.ended ? retryDelay(error, failures++) : undefined;
      if (delay === undefined) throw error;
      setBusy(false);
      await run.call(new Observable((pause) => surroundings.after(delay, () => pause.complete())));
      continue;
    }
    if (run.ended) throw abortSignal.reason;
    failures = 0;
    pages.push(store.layout.toIds(answer, old[pages.length]));
    answers.push(answer);
    cursor = paging.next?.(answer, cursor) ?? undefined;
    if (cursor === undefined || pages.length >= count()) return { answers, pages, next: cursor };
  }
}
