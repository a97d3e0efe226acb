import { changedKeys } from '../state/values';
import { Change, Commit, IMutation, Write } from './commit';
import type { IocStore } from './ioc-store';
import type { StateRef } from './state-ref';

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

/**
 * Hooks into every state (through `provideIocState`) or one (through its service's options).
 *
 * @example
 * const noDebt: IocPlugin = {
 *   beforeValueChange({ property, newValue }) {
 *     if (property === 'balance' && Number(newValue) < 0) throw new Error('Not enough money');
 *   },
 * };
 */
export interface IocPlugin {
  /** Runs once, in an injection context. */
  init?(store: IocStore): void;
  /** Runs for each state, those that already exist included. */
  onRegister?(state: StateRef): void;
  /** A throw refuses the commit and reaches the caller. Rollbacks and time travel skip it. */
  beforeValueChange?(change: ValueChange): void;
  /** Runs after listeners and before reactions. A throw goes to `ErrorHandler`. */
  afterValueChange?(change: ValueChange): void;
}

/** Calls `visit` for each changed key, with each plugin that applies to the state. */
export function visitValueChanges(
  commit: Commit,
  { state, before, after }: Change,
  appPlugins: readonly IocPlugin[],
  visit: (plugin: IocPlugin, change: ValueChange, write: Write) => void,
): void {
  const plugins = new Set([...appPlugins, ...state.plugins]);
  const latestFirst = commit.writes.filter((write) => write.state === state).reverse();

  for (const property of changedKeys(before, after)) {
    const write =
      latestFirst.find((w) => !Object.is(w.before[property], w.after[property])) ?? latestFirst[0];
    const change: ValueChange = {
      stateName: state.name,
      property,
      oldValue: before[property],
      newValue: after[property],
      mutation: write.edit.mutation,
    };
    for (const plugin of plugins) visit(plugin, change, write);
  }
}
