// For a feature that keeps data about a service outside that service's own state.
import { Injector } from '@angular/core';
import { Dictionary, hide } from '../draft/values';
import { Engine } from './engine';
import { NamedState, STATE } from './named-state';
import { registerState } from './register-state';
import { refOf, StateRef } from './state-ref';

/**
 * A second state for a service, named `<name>/<label>`. A reset covers both or neither. The result
 * stands for it wherever a service is asked for.
 */
export function companionOf(
  host: NamedState,
  label: string,
  defaults: object,
  injector: Injector,
): StateRef {
  const name = `${host.name}/${label}`;
  const scoped = injector.get(Engine).states.has(name);
  const owner = {};
  const belong = (): unknown => hide(owner, STATE, host);
  return refOf(registerState(owner, name, defaults, { scoped, injector }, belong));
}

/** One feature's share of a server render. */
export interface Parcel {
  readonly data: unknown;
  /** The state that came with it, which storage may have replaced since. */
  readonly rendered: Dictionary;
}

/** What travels with a state from a server render to the browser, by label. */
export class Cargo {
  readonly packers = new Map<string, () => unknown>();
  readonly #parts = new Map<string, unknown>();
  readonly #state: NamedState;
  #rendered: Dictionary | undefined;

  constructor(state: NamedState) {
    this.#state = state;
    state.hook({
      committed: (writes) => this.#parts.size && (this.#rendered ??= writes.at(-1)!.after),
      reset: () => this.unload(),
    });
  }

  pack(): Dictionary | undefined {
    const parts = [...this.packers].map(([label, pack]) => [label, pack()]);
    return parts.length ? Object.fromEntries(parts) : undefined;
  }

  /** The state's next commit must be the one that restores the render's values. */
  unload(parts: Dictionary = {}): void {
    this.#parts.clear();
    this.#rendered = undefined;
    for (const [label, data] of Object.entries(parts)) this.#parts.set(label, data);
  }

  /** Each parcel is given once. */
  take(label: string): Parcel | undefined {
    const parcel = { data: this.#parts.get(label), rendered: this.#rendered ?? this.#state.peek() };
    if (!this.#parts.delete(label)) return undefined;
    if (!this.#parts.size) this.unload();
    return parcel;
  }
}

export function cargoOf(state: NamedState): Cargo {
  return new Cargo(state);
}

/** What features make of one key. */
export function claimsOn(state: NamedState, key: PropertyKey): ('undoable' | 'persisted')[] {
  return [...(state.hooks?.keys() ?? [])].flatMap((hooks) => hooks.claims?.(key) || []);
}
