import { DestroyRef, Injector } from '@angular/core';
import { participantOf } from './members';
import { NamedState } from './named-state';

/**
 * Runs `end` once, when the state's service or the given injector is destroyed, whichever is
 * first. The returned function ends it early.
 */
export function endWith(
  state: NamedState,
  injector: Injector | undefined,
  end: () => void,
): () => void {
  const participant = participantOf(state.owner)!;
  if (participant.ended) {
    end();
    return () => undefined;
  }

  const cleanups = (participant.cleanups ??= new Set());
  const finish = (): void => {
    if (cleanups.delete(cleanup)) state.engine.guard(end);
  };
  const forget = injector?.get(DestroyRef).onDestroy(finish);
  const cleanup = { unsubscribe: finish };
  cleanups.add(cleanup);
  return () => {
    if (cleanups.has(cleanup)) forget?.();
    finish();
  };
}
