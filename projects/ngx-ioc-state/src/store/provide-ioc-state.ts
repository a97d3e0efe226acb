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
      const unhook = engine.hook({ registered: (state) => introduce(plugin, state) });
      destroyRef.onDestroy(() => {
        unhook();
        engine.plugins = engine.plugins.filter((other) => other !== plugin);
        engine.startedPlugins.delete(plugin);
      });
      for (const state of [...engine.states.values()]) {
        if (!state.plugins.includes(plugin)) introduce(plugin, state);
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
