import { IocStore } from './ioc-store';
import { StateRef } from './state-ref';
import { ValueChange } from './value-change';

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
