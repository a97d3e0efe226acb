import { Change, IMutation, Write } from '../commit/commit';
import { changedKeys } from '../draft/values';

/**
 * A change to one top-level key of a state.
 *
 * @example
 * const log = ({ stateName, property, newValue }: ValueChange) => console.log(stateName, property, newValue);
 */
export interface ValueChange {
  readonly stateName: string;
  readonly property: string;
  readonly oldValue: unknown;
  readonly newValue: unknown;
  /** The last outermost mutation of the commit that changed this key. */
  readonly mutation: IMutation;
}

/** The part of a plugin that hears of commits. */
export interface ValueHooks {
  beforeValueChange?(change: ValueChange): unknown;
  afterValueChange?(change: ValueChange): unknown;
}

/** Calls `visit` for each changed key, with the write that changed it. */
export function visitValueChanges(
  writes: readonly Write[],
  { state, before, after }: Change,
  visit: (change: ValueChange, write: Write) => void,
): void {
  const latestFirst = writes.filter((write) => write.state === state).reverse();
  for (const property of changedKeys(before, after)) {
    const write =
      latestFirst.find((w) => !Object.is(w.before[property], w.after[property])) ?? latestFirst[0];
    const oldValue = before[property];
    const newValue = after[property];
    visit(
      { stateName: state.name, property, oldValue, newValue, mutation: write.edit.mutation },
      write,
    );
  }
}
