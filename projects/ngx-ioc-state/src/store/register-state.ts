import { DestroyRef, Injector, runInInjectionContext, untracked } from '@angular/core';
import { IocStateError } from '../errors';
import { hide, isPlainObject } from '../draft/values';
import { Engine } from './engine';
import { requireInjector } from './injector';
import { IocStore } from './ioc-store';
import { membersOf, MUTATION, Participant } from './members';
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
  prepare?: (state: NamedState, isMutation: (name: string, method: object) => boolean) => void,
): NamedState {
  const injector = requireInjector(`"${baseName}"`, given);
  const engine = injector.get(Engine);
  if (!baseName || typeof baseName !== 'string' || !isPlainObject(defaults)) {
    throw new IocStateError('BAD_STATE', `"${baseName}" in ${owner.constructor?.name}`);
  }
  const name = scoped ? engine.part(createNamer)(baseName) : baseName;
  if (engine.states.has(name)) {
    throw new IocStateError('DUPLICATE_NAME', `"${name}" in ${owner.constructor?.name}`);
  }

  return untracked(() => {
    const { committer, drafts } = engine;
    for (const plugin of plugins) startPlugin(plugin, engine, injector);
    const state = new NamedState(
      committer,
      drafts,
      injector,
      owner,
      baseName,
      name,
      drafts.detach(defaults),
      plugins,
    );
    injector.get(DestroyRef).onDestroy(() => untracked(() => unregister(state, participant)));
    hide(owner, STATE, state);
    const participant = new Participant(engine, owner, state);
    prepare?.(
      state,
      (key, method) =>
        MUTATION in method ||
        membersOf(owner).some(({ kind, name }) => kind === 'mutation' && name === key),
    );

    engine.publish(state);
    for (const plugin of engine.pluginsOf(state)) {
      if (!engine.plugins.includes(plugin)) introduce(plugin, state);
    }
    return state;
  });
}

export function startPlugin(plugin: IocPlugin, engine: Engine, injector: Injector): void {
  if (engine.startedPlugins.has(plugin)) return;
  engine.startedPlugins.add(plugin);
  const result = runInInjectionContext(injector, () => plugin.init?.(injector.get(IocStore)));
  // A throw reaches whoever starts the plugin, but a rejection would reach nobody.
  engine.committer.guard(() => result);
}

export function introduce(plugin: IocPlugin, state: NamedState): void {
  state.committer.guard(() => plugin.onRegister?.(refOf(state)));
}

/** Numbers one application's scoped states, by name. */
function createNamer(): (baseName: string) => string {
  const counts = new Map<string, number>();
  return (baseName) => {
    const count = (counts.get(baseName) ?? 0) + 1;
    counts.set(baseName, count);
    return `${baseName}#${count}`;
  };
}

function unregister(state: NamedState, participant: Participant): void {
  state.destroy();
  participant.end();
  state.hooks?.forEach((end) => end());
  participant.engine.publish(state);
  // In the queue, so that listeners first hear what was committed before the end.
  state.committer.queue.push(() => state.subscribers.forEach((each) => each.complete()));
}
