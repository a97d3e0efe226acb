import { Dictionary } from '../draft/values';
import { Edit, NamedState } from './named-state';

/** At start-up a later source in this list wins over an earlier one, whichever arrives first. */
const SOURCES = ['server', 'storage', 'url', 'test'] as const;

/** The rank of the source that supplied each key. */
const createClaims = (): Map<string, number> => new Map();

/** The edit that sets values which come from outside the app, as the mutation `<name>.restore`. */
export function restoring(state: NamedState, values: Dictionary): Edit {
  return {
    state,
    mutation: { type: state.typeOf('restore'), payload: values },
    apply: () => state.assign(values),
    origin: 'restore',
  };
}

/** Sets some keys as `<name>.restore`, which is a new baseline for undo. */
export function restore(state: NamedState, values: Dictionary, silent?: boolean): void {
  state.committer.mutate({ ...restoring(state, values), silent });
}

/**
 * Like `restore`, for a state that was just created: it leaves out the keys that a stronger source
 * has supplied. `apply` gets the others, if there are any.
 *
 * The service may have been injected inside a commit, and must not lose its data if that commit is
 * taken back.
 */
export function restoreAtStartup(
  state: NamedState,
  source: (typeof SOURCES)[number],
  values: Dictionary,
  apply = (allowed: Dictionary): void => restore(state, allowed),
): void {
  const ranks = state.part(createClaims);
  const rank = SOURCES.indexOf(source);
  const allowed = Object.entries(values).filter(([key]) => rank >= (ranks.get(key) ?? 0));
  for (const [key] of allowed) ranks.set(key, rank);
  if (!allowed.length) return;

  const { committer } = state;
  const work = (): void => apply(Object.fromEntries(allowed));
  if (committer.commit?.writes.some((write) => write.state === state)) work();
  else committer.aside(work);
}
