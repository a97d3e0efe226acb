import { DestroyRef, inject } from '@angular/core';
import { IocPlugin, ɵChange, ɵchangedKeys, ɵCommit, ɵEngine, ɵNamedState } from 'ngx-ioc-state';

/**
 * A plugin that prints one collapsed console group for each commit, with its payloads and the
 * keys that it changed. In a service's own `plugins`, it prints only that service's part.
 *
 * @example
 * provideIocState({ plugins: [logger()] });
 */
export function logger(): IocPlugin {
  const plugin: IocPlugin = {
    init() {
      const engine = inject(ɵEngine);
      const covers = ({ state }: { state?: ɵNamedState }): boolean =>
        engine.plugins.includes(plugin) || !!state?.plugins.includes(plugin);
      const isUsed = (): boolean =>
        engine.plugins.includes(plugin) ||
        [...engine.states.values()].some((state) => state.plugins.includes(plugin));
      let outlivedStarter = false;

      const hook = (commit: ɵCommit, changes: readonly ɵChange[]): void => {
        print(commit.announcements.filter(covers), changes.filter(covers));
        // Several services may share this plugin, though only the first one starts it.
        if (outlivedStarter && !isUsed()) {
          engine.commitHooks.delete(hook);
          engine.startedPlugins.delete(plugin);
        }
      };
      engine.commitHooks.add(hook);
      inject(DestroyRef).onDestroy(() => {
        outlivedStarter = true;
        if (engine.plugins.includes(plugin)) engine.commitHooks.delete(hook);
      });
    },
  };
  return plugin;
}

function print(announcements: ɵCommit['announcements'], changes: readonly ɵChange[]): void {
  if (!announcements.length && !changes.length) return;
  // Through %s, so that a % in a type or key is not read as a format.
  const types = announcements.map(({ mutation }) => mutation.type);
  console.groupCollapsed('%s', types.join(', ') || 'time travel');
  for (const { mutation } of announcements) {
    if (mutation.payload !== undefined) console.log('%s', `${mutation.type}:`, mutation.payload);
  }
  for (const { state, before, after } of changes) {
    for (const key of ɵchangedKeys(before, after)) {
      console.log('%s', `${state.name}.${key}`, before[key], '→', after[key]);
    }
  }
  console.groupEnd();
}
