import { inject } from '@angular/core';
import { IocPlugin, ɵchangedKeys, ɵCommit, ɵEngine, ɵState, ɵWrite } from 'ngx-ioc-state';

const LOGGER = /* @__PURE__ */ Symbol();

type Change = Pick<ɵWrite, 'state' | 'before' | 'after'>;

/**
 * A plugin that prints one collapsed console group for each commit, with its payloads and the
 * keys that it changed. In a service's own `plugins`, it prints only that service's part.
 *
 * @example
 * provideIocState({ plugins: [logger()] });
 */
export function logger(): IocPlugin {
  const plugin = { init: () => inject(ɵEngine).part(startLogging), [LOGGER]: true };
  return plugin;
}

/** One hook serves every logger of an application, however they come and go. */
function startLogging(engine: ɵEngine): void {
  const isLogged = ({ state }: { state?: ɵState }): boolean =>
    engine.pluginsOf(state).some((plugin) => LOGGER in plugin);
  engine.hook({
    committed: ({ announcements }, changes) =>
      print(announcements.filter(isLogged), changes.filter(isLogged)),
  });
}

function print(announcements: ɵCommit['announcements'], changes: readonly Change[]): void {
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
