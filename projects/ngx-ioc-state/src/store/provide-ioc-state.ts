import {
  DestroyRef,
  EnvironmentProviders,
  inject,
  Injector,
  provideEnvironmentInitializer,
  ProviderToken,
} from '@angular/core';
import { Engine } from './engine';
import { Participant } from './members';
import { NamedState, requireState } from './named-state';
import { IocPlugin } from './plugin';
import { introduce, startPlugin } from './register-state';

/**
 * What {@link provideIocState} starts.
 *
 * @example
 * const config: IocStateConfig = { services: [Activity], plugins: [logger()] };
 */
export interface IocStateConfig {
  /** Injected at start-up, so that their reactions are live. They are not provided by this. */
  services?: readonly ProviderToken<object>[];
  /** Plugins for every state. */
  plugins?: readonly IocPlugin[];
}

/**
 * Optional. Starts plugins and services with an application, a lazy route or an NgModule.
 *
 * @example
 * bootstrapApplication(App, { providers: [provideIocState({ services: [Activity] })] });
 */
export function provideIocState({
  services = [],
  plugins = [],
}: IocStateConfig = {}): EnvironmentProviders {
  return provideEnvironmentInitializer(() => {
    const engine = inject(Engine);
    const destroyRef = inject(DestroyRef);

    for (const plugin of plugins) {
      if (engine.plugins.includes(plugin)) continue;
      startPlugin(plugin, engine, inject(Injector));
      engine.plugins = [...engine.plugins, plugin];
      // A feature's second state is not for a plugin to persist, or to make undoable.
      const registered = (state: NamedState): void => {
        if (requireState(state.owner) === state) introduce(plugin, state);
      };
      const unhook = engine.hook({ registered });
      destroyRef.onDestroy(() => {
        unhook();
        engine.plugins = engine.plugins.filter((other) => other !== plugin);
        engine.startedPlugins.delete(plugin);
      });
      for (const state of [...engine.states.values()]) {
        if (!state.plugins.includes(plugin)) registered(state);
      }
    }

    for (const token of services) {
      const service = inject(token);
      if (engine.services.has(service)) continue;
      const participant = new Participant(engine, service);
      destroyRef.onDestroy(() => participant.end());
    }
  });
}
