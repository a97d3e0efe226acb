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

/** Calls `visit` for each changed key and each plugin, with the write that changed the key. */
export function visitValueChanges<W extends Write>(
  plugins: readonly ValueHooks[],
  writes: readonly W[],
  { state, before, after }: Change,
  visit: (plugin: ValueHooks, change: ValueChange, write: W) => void,
): void {
  const latestFirst = writes.filter((write) => write.state === state).reverse();
  for (const property of changedKeys(before, after)) {
    const write =
      latestFirst.find((w) => !Object.is(w.before[property], w.after[property])) ?? latestFirst[0];
    const change = {
      stateName: state.name,
      property,
      oldValue: before[property],
      newValue: after[property],
      mutation: write.edit.mutation,
    };
    for (const plugin of plugins) visit(plugin, change, write);
  }
}
