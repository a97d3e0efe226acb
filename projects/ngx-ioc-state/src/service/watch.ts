import { Observable, Subject } from 'rxjs';
import { ambientInjector, InjectorOption } from '../store/injector';
import { requireState } from '../store/named-state';
import { StateOwner } from '../store/state-owner';

/**
 * The options of {@link watch}.
 *
 * @example
 * const options: WatchOptions<string> = { driver: debounceTime(300) };
 */
export interface WatchOptions<T> extends InjectorOption {
  /** Any RxJS operator. It decides when changes arrive; the first call never waits for it. */
  driver?: (changes: Observable<T>) => Observable<T>;
}

/**
 * Runs `callback` once now, then whenever a key changes. It stops when the returned function is
 * called, or when the service or the caller's injection context ends.
 *
 * @example
 * watch(this, 'query', (query) => this.search(query), { driver: debounceTime(300) });
 */
export function watch<S extends object, K extends keyof S>(
  service: StateOwner<S>,
  key: K,
  callback: (value: S[K], previous: S[K] | undefined) => void,
  { driver, injector = ambientInjector() }: NoInfer<WatchOptions<S[K]>> = {},
): () => void {
  type Value = S[K];
  const state = requireState(service, 'watch()');
  const { committer } = state;
  const changes = new Subject<Value>();
  let started = false;
  let last: Value | undefined;

  const deliver = (value: Value): void => {
    // A driver may swallow a change, and then pass on the change back.
    if (started && Object.is(value, last)) return;
    const previous = last;
    started = true;
    last = value;
    committer.guard(() => callback(value, previous));
  };

  const subscription = (driver?.(changes) ?? changes).subscribe({
    next: deliver,
    error: committer.report,
  });
  // The key's type is the caller's to know.
  const values = state.listen([key]) as Observable<Value>;
  subscription.add(values.subscribe((value) => (started ? changes.next(value) : deliver(value))));
  return state.hook({ ended: () => subscription.unsubscribe() }, injector);
}
