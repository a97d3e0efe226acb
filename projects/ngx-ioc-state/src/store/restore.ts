import { childOf, Dictionary, hide } from '../state/values';
import { Edit } from './commit';
import { NamedState } from './named-state';

/** At start-up a later source in this list wins over an earlier one, whichever arrives first. */
const SOURCES = ['server', 'storage', 'url', 'test'] as const;

export type StartupSource = (typeof SOURCES)[number];

const CLAIMS = /* @__PURE__ */ Symbol('ioc claims');

/** The part of `values` that no stronger source has supplied, which `source` now claims. */
export function claimAtStartup(
  state: NamedState,
  source: StartupSource,
  values: Dictionary,
): Dictionary {
  const ranks = (childOf(state, CLAIMS) as Map<string, number> | undefined) ?? new Map();
  const rank = SOURCES.indexOf(source);
  const allowed = Object.entries(values).filter(([key]) => rank >= (ranks.get(key) ?? 0));
  for (const [key] of allowed) ranks.set(key, rank);
  hide(state, CLAIMS, ranks);
  return Object.fromEntries(allowed);
}

/** The edit that sets values which come from outside the app, as the mutation `<name>.restore`. */
export function restoring(state: NamedState, values: Dictionary): Edit {
  return {
    state,
    mutation: { type: state.typeOf('restore'), payload: values },
    apply: () => state.assign(values),
    origin: 'restore',
  };
}

export function restore(state: NamedState, values: Dictionary): void {
  state.engine.committer.mutate(restoring(state, values));
}

/**
 * Like `restore`, for a state that was just created. Its service may have been injected inside a
 * commit, and must not lose its data if that commit is taken back.
 */
export function restoreAtStartup(
  state: NamedState,
  source: StartupSource,
  values: Dictionary,
): void {
  const claimed = claimAtStartup(state, source, values);
  if (!Object.keys(claimed).length) return;

  const { committer } = state.engine;
  const { commit, running } = committer;
  if (commit?.writes.some((write) => write.state === state)) return restore(state, claimed);
  committer.commit = undefined;
  committer.running = 0;
  try {
    restore(state, claimed);
  } finally {
    committer.commit = commit;
    committer.running = running;
  }
}
