import { rejectAsync } from '../commit/committer';
import { current, Draft } from '../draft/draft';
import { nodeOf } from '../draft/draft-node';
import { warnOfReducer } from '../state/misuse';
import { NamedState } from './named-state';

declare const ngDevMode: unknown;

/**
 * A container with the edits that a user's callback makes to a draft of it, or the container itself
 * if it makes none. One that is a draft already is edited in place. `culprit` is for messages.
 */
export function editCopy<T extends object>(
  state: NamedState,
  value: T,
  recipe: (draft: T) => unknown,
  culprit: string,
): T {
  if (nodeOf(value)) return (rejectAsync(recipe(value), culprit), value);
  const draft = new Draft(value, state.drafts, state.name, false);
  let result: T;
  try {
    const returned = rejectAsync(recipe(draft.proxy), culprit);
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      warnOfReducer(returned, value, () => current(draft.proxy), culprit);
    }
  } finally {
    result = draft.close();
  }
  return result;
}
