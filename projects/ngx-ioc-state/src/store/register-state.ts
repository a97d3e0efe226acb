import { DestroyRef, Injector, runInInjectionContext, untracked } from '@angular/core';
import { IocStateError } from '../errors';
import { hide, isPlainObject } from '../state/values';
import { Engine } from './engine';
import { requireInjector } from './injector';
import { IocStore } from './ioc-store';
import { Participant } from './members';
import { NamedState, STATE } from './named-state';
import { IocPlugin } from './plugin';
import { refOf } from './state-ref';

/**
 * How a service's state is registered.
 *
 * @example
 * constructor() { super('editor', { title: '' }, { scoped: true }); }
 */
export interface StateOptions {
  /** Gives each instance its own state, named `editor#1`, `editor#2` and so on. */
  scoped?: boolean;
  /** Plugins for this state alone. */
  plugins?: readonly IocPlugin[];
}

/**
 * Adds a state to the store until its injector is destroyed. `prepare` runs before anyone else
 * hears of it.
 */
export function registerState(
  owner: object,
  baseName: string,
  defaults: object,
  { scoped, plugins = [], injector: given }: StateOptions & { injector?: Injector } = {},
  prepare?: (state: NamedState) => void,
): NamedState {
  const injector = requireInjector(`"${baseName}"`, given);
  const engine = injector.get(Engine);
  if (!baseName || typeof baseName !== 'string' || !isPlainObject(defaults)) {
    throw new IocStateError('BAD_STATE', `"${baseName}" in ${owner.constructor?.name}`);
  }
  const name = scoped ? nextScopedName(engine, baseName) : baseName;
  if (engine.states.has(name)) {
    throw new IocStateError('DUPLICATE_NAME', `"${name}" in ${owner.constructor?.name}`);
  }

  return untracked(() => {
    for (const plugin of plugins) startPlugin(plugin, engine, injector);
    const state = new NamedState(engine, injector, owner, baseName, name, defaults, plugins);
    injector.get(DestroyRef).onDestroy(() => untracked(() => unregister(state, participant)));
    hide(owner, STATE, state);
    const participant = new Participant(engine, owner, state);
    prepare?.(state);

    engine.states.set(name, state);
    engine.publishPresence(name, defaults);
    if (engine.plugins.length || plugins.length) {
      for (const plugin of new Set([...engine.plugins, ...plugins])) introduce(plugin, state);
    }
    return state;
  });
}

export function startPlugin(plugin: IocPlugin, engine: Engine, injector: Injector): void {
  if (engine.startedPlugins.has(plugin)) return;
  engine.startedPlugins.add(plugin);
  runInInjectionContext(injector, () => plugin.init?.(injector.get(IocStore)));
}

export function introduce(plugin: IocPlugin, state: NamedState): void {
  state.engine.guard(() => plugin.onRegister?.(refOf(state)));
}

function nextScopedName({ scopeCounts }: Engine, baseName: string): string {
  const count = (scopeCounts.get(baseName) ?? 0) + 1;
  scopeCounts.set(baseName, count);
  return `${baseName}#${count}`;
}

function unregister(state: NamedState, participant: Participant): void {
  const { engine, name } = state;
  state.destroyed = true;
  participant.end();
  engine.states.delete(name);
  engine.publishPresence(name);
  // In the queue, so that listeners first hear what was committed before the end.
  engine.queue.push(() => state.subscribers.forEach((subscriber) => subscriber.complete()));
}
