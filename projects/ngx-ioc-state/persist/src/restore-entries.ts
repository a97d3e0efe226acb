import { ɵDictionary, ɵState } from 'ngx-ioc-state';
import { ABSENT, Entries, toObject } from './entries';

/**
 * Hands entries to one of the core's ways to restore. Those can only set keys, so an `ABSENT` one
 * is set to `undefined` first, and then taken out unless something has filled it again.
 */
export function restoreEntries(
  state: ɵState,
  entries: Entries,
  restore: (values: ɵDictionary) => void,
): void {
  restore(
    toObject([...entries].map(([key, value]) => [key, value === ABSENT ? undefined : value])),
  );

  const stays = ([key, value]: [string, unknown]): boolean =>
    value !== undefined || entries.get(key) !== ABSENT;
  if (Object.entries(state.peek()).every(stays)) return;
  state.committer.mutate({
    state,
    mutation: { type: state.typeOf('restore'), payload: undefined },
    apply: () => state.replace(toObject(Object.entries(state.peek()).filter(stays))),
    origin: 'restore',
    silent: true,
  });
}
