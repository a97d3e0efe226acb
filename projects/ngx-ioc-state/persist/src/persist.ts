import { untracked } from '@angular/core';
import {
  IocStateError,
  StateOwner,
  ɵambientInjector,
  ɵDictionary,
  ɵEngine,
  ɵrequireState,
} from 'ngx-ioc-state';
import { isVersion } from './format';
import { Persisted, PersistOptions } from './persist-types';
import { Persister } from './persister';
import { readPart, registryOf } from './registry';
import { Schema } from './schema';
import { isStorage, locate } from './storage';

/**
 * Loads a state from storage, saves its changes, and keeps it in step with other tabs.
 *
 * @example
 * readonly saved = persist(this, { keys: ['items'] });
 */
export function persist<S extends object>(
  service: StateOwner<S>,
  options: NoInfer<PersistOptions<S>> = {},
): Persisted {
  const state = ɵrequireState(service, 'persist()');
  const {
    key = `ioc:${state.name}`,
    version = 1,
    storage = 'local',
    sync = true,
    injector = ɵambientInjector(),
  } = options;
  const { live, waiting, lastWrites } = registryOf(state.injector.get(ɵEngine));

  const need = (met: unknown, what: string): void => {
    if (!met) throw new IocStateError('BAD_OPTION', `persist "${state.name}" needs ${what}`);
  };
  need(key && (options.key || !state.group), 'a key');
  need(
    ![...live].some((other) => other.state === state && other.key === key),
    'a key for each call',
  );
  need(isVersion(version), 'a whole version from 1');
  need(
    Object.keys(options.migrations ?? {}).every((to) => +to > 1 && +to <= version),
    'migrations that lead to versions from 2 up to its own',
  );
  need(isStorage(storage), 'a storage');

  return untracked(() => {
    // Inside, a state is untyped; the options were checked against the service's own type.
    const schema = new Schema(state.defaults, version, options as PersistOptions<ɵDictionary>);
    const place = locate(storage, state.injector);
    const persister = new Persister(state, schema, key, place, sync, lastWrites.get(key));

    const part = waiting.get(key);
    waiting.delete(key);
    try {
      if (part) {
        persister.tracker.replace(readPart(persister, part), true);
        persister.tracker.markReplaced();
      }
    } catch (error) {
      persister.fail(error);
    }

    live.add(persister);
    const ended = (): void => {
      live.delete(persister);
      const lastWrite = persister.end();
      if (!lastWrite) return;
      lastWrites.set(key, lastWrite);
      void lastWrite.then(() => lastWrites.get(key) === lastWrite && lastWrites.delete(key));
    };
    state.hook({ ended }, injector);
    return {
      ready: persister.ready.asReadonly(),
      error: persister.error.asReadonly(),
      whenReady: () => persister.whenReady,
      flush: () => persister.flush(),
      clear: () => persister.clear(),
    };
  });
}
