import { untracked } from '@angular/core';
import {
  IocStateError,
  StateOwner,
  ɵambientInjector,
  ɵDictionary,
  ɵEngine,
  ɵrequireState,
  ɵresets,
} from 'ngx-ioc-state';
import { isVersion } from './format';
import { Persisted, PersistOptions } from './persist-types';
import { Persister } from './persister';
import { registryOf } from './registry';
import { Schema } from './schema';
import { isStorage, locate, EXTRAS } from './storage';

declare const ngDevMode: unknown;

/**
 * Loads a state from storage, saves its changes, and merges them with those of other tabs.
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
    onReset = 'remove',
    injector = ɵambientInjector(),
  } = options;
  const engine = state.injector.get(ɵEngine);
  const { signOuts } = engine.part(ɵresets);

  const need = (met: unknown, what: string): void => {
    if (!met) throw new IocStateError('BAD_OPTION', `persist "${state.name}" needs ${what}`);
  };
  need(key && (options.key || !state.group), 'a key');
  need(
    ![...registryOf(engine).live].some((other) => other.state === state && other.key === key),
    'a key for each call',
  );
  need(isVersion(version), 'a whole version from 1');
  need(
    Object.keys(options.migrations ?? {}).every((to) => +to > 1 && +to <= version),
    'migrations that lead to versions from 2 up to its own',
  );
  need(isStorage(storage), 'a storage');
  need(Array.isArray(options.atomic ?? []), 'an array of atomic keys');
  need(
    Object.values(options.codecs ?? {}).every((codec) =>
      [codec?.is, codec?.encode, codec?.decode].every((method) => typeof method === 'function'),
    ),
    'codecs with is, encode and decode',
  );
  // Either may well hold the only copy of a user's work.
  const mustChoose =
    typeof key === 'function' || (storage && typeof storage === 'object' && !(EXTRAS in storage));
  need(
    ['remove', 'keep'].includes(onReset) &&
      (options.onReset || !signOuts || !storage || !mustChoose),
    "onReset: 'remove' or 'keep'",
  );

  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const named = [...(options.keys ?? []), ...(options.atomic ?? [])];
    for (const name of new Set(named.filter((each) => !(each in state.peek())))) {
      console.warn(
        `ngx-ioc-state: persist "${state.name}" names the key "${name}", which the state lacks. Correct the name, or give the key a default, even undefined.`,
      );
    }
  }

  return untracked(() => {
    signOuts?.catchUp();
    // Inside, a state is untyped; the options were checked against the service's own type.
    const schema = new Schema(state.defaults, version, options as PersistOptions<ɵDictionary>);
    const place = locate(storage, state.injector);
    const persister = new Persister(state, schema, { key, place, sync, onReset, injector });
    return {
      ready: persister.ready,
      error: persister.status.error.asReadonly(),
      whenReady: () => persister.whenReady(),
      flush: () => persister.flush(),
      clear: () => persister.clear(),
    };
  });
}
