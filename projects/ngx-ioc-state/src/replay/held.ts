import { Dictionary, isContainer, isPlainObject } from '../draft/values';
import { Commit, Edit, NamedState } from '../store/named-state';
import { carry, rowIdOf } from './carry';
import { defaultId, IdOf } from './entries';
import { resultsOf, Stage } from './stage';
import { Step, ValueOf, Values } from './step';

export type OnFailure = (step: Step, error: unknown, type?: string) => void;

export interface Layered {
  /** The new value of each state that the answer has written or changed. */
  readonly values: Values;
  /** Whether a held change wrote one of those too. */
  readonly overlaps: boolean;
}

/**
 * Puts an answer beneath the held changes, without reordering anything. `answer` is its rehearsal
 * on `beneath`, the states without those changes. They are applied with it and without it, and the
 * difference, which leaves out every place that they wrote, is carried onto what is `shown`.
 */
export function layBeneath(
  stage: Stage,
  answer: Commit,
  held: readonly Step[],
  beneath: ValueOf,
  shown: ValueOf,
  onFailure?: OnFailure,
): Layered {
  const received = resultsOf(answer);
  const answered: ValueOf = (state) => received.get(state) ?? beneath(state);
  const without = applyHeld(stage, held, beneath, []);
  const on = applyHeld(stage, held, answered, [...received.keys()], onFailure);

  const values: Values = new Map();
  for (const state of new Set([...received.keys(), ...without.keys(), ...on.keys()])) {
    const before = without.get(state) ?? beneath(state);
    const after = on.get(state) ?? answered(state);
    const value = carry(state, before, after, shown(state), { renames: true });
    if (received.has(state) || value !== shown(state)) values.set(state, value);
  }
  return { values, overlaps: [...values.keys()].some((s) => on.has(s) || without.has(s)) };
}

function applyHeld(
  stage: Stage,
  held: readonly Step[],
  start: ValueOf,
  other: readonly NamedState[],
  onFailure?: OnFailure,
): Values {
  const values: Values = new Map();
  const valueOf: ValueOf = (state) => values.get(state) ?? start(state);
  for (const step of held) {
    const redo = (): void => step.edits.forEach((edit) => stage.redo(asDifference(edit, step)));
    try {
      const commit = stage.rehearse(valueOf, step.answer?.work ?? redo, 'held', other);
      resultsOf(commit).forEach((value, state) => values.set(state, value));
    } catch (error) {
      onFailure?.(step, error);
    }
  }
  values.forEach((value, state) => {
    // A plain object comes back as one.
    const idOf = (key: string): IdOf => rowIdOf(state, key);
    values.set(state, withoutRepeats(start(state), value, new Set(), idOf) as Dictionary);
  });
  return values;
}

/** An assigned list would hide the whole answer, so only what it changed is applied. */
function asDifference(edit: Edit, { overwritten }: Step): Edit {
  const { state, values } = edit;
  const before = overwritten?.get(edit);
  if (!before) return edit;
  const apply = (): void => {
    const carried = carry(state, before, { ...values }, state.base);
    const entries = Object.entries(values!);
    state.assign(Object.fromEntries(entries.map(([k, v]) => [k, isContainer(v) ? carried[k] : v])));
  };
  return { ...edit, apply };
}

/** `value`, less the rows that a held change added although `base` has them already. */
function withoutRepeats(
  base: unknown,
  value: unknown,
  seen: Set<unknown>,
  idsOf?: (key: string) => IdOf,
  idOf: IdOf = defaultId,
): unknown {
  if (base === value || seen.has(value)) return value;
  if (isPlainObject(base) && isPlainObject(value)) {
    seen.add(value);
    let result = value;
    for (const key of Object.keys(value)) {
      const child = withoutRepeats(base[key], value[key], seen, undefined, idsOf?.(key));
      if (!Object.is(child, value[key])) result = { ...result, [key]: child };
    }
    return result;
  }
  if (!Array.isArray(base) || !Array.isArray(value)) return value;
  seen.add(value);

  const inPlace = value.every(
    (row, index) => row === base[index] || idOf(row) === idOf(base[index]),
  );
  const known = inPlace ? undefined : new Map(base.map((row) => [idOf(row), row]));
  // Where ids were repeated before, a repeat is nothing special.
  const unused = known?.size === base.length ? new Set(known.keys()) : undefined;
  const isFirst = (id: unknown): boolean =>
    id === undefined || !known!.has(id) || unused!.delete(id);
  const rows = (unused ? value.filter((row) => isFirst(idOf(row))) : value).map((row, index) =>
    withoutRepeats(known ? known.get(idOf(row)) : base[index], row, seen),
  );
  return rows.length < value.length || rows.some((row, i) => row !== value[i]) ? rows : value;
}
