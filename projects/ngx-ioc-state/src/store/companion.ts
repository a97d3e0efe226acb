// For a feature that keeps data about a service outside that service's own state.
import { Injector } from '@angular/core';
import { Dictionary, hide } from '../draft/values';
import { Engine } from './engine';
import { NamedState, STATE } from './named-state';
import { registerState } from './register-state';

/** A second state for a service, named `<name>/<label>`. A reset covers both or neither. */
export function companionOf(
  host: NamedState,
  label: string,
  defaults: object,
  injector: Injector,
): NamedState {
  const name = `${host.name}/${label}`;
  const scoped = injector.get(Engine).states.has(name);
  const owner = {};
  return registerState(owner, name, defaults, { scoped, injector }, () => hide(owner, STATE, host));
}

/** What travels with a state from a server render to the browser, by label. */
export class Cargo {
  readonly packers = new Map<string, () => unknown>();
  #arrived: Dictionary = {};

  pack(): Dictionary | undefined {
    const parts = [...this.packers].map(([label, pack]) => [label, pack()]);
    return parts.length ? Object.fromEntries(parts) : undefined;
  }

  unload(parts: Dictionary = {}): void {
    this.#arrived = parts;
  }

  /** Each part is given once. */
  take(label: string): unknown {
    const part = Object.hasOwn(this.#arrived, label) ? this.#arrived[label] : undefined;
    delete this.#arrived[label];
    return part;
  }
}

export function cargoOf(state: NamedState): Cargo {
  const cargo = new Cargo();
  state.hook({ reset: () => cargo.unload() });
  return cargo;
}

/** What features make of one key. */
export function claimsOn(state: NamedState, key: PropertyKey): ('undoable' | 'persisted')[] {
  return [...(state.hooks?.keys() ?? [])].flatMap((hooks) => hooks.claims?.(key) || []);
}
