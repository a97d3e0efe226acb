import { computed, createEnvironmentInjector, inject } from '@angular/core';
import { patchState, signalStore, withMethods, withState } from '@ngrx/signals';
import { setAllEntities, updateEntity, withEntities } from '@ngrx/signals/entities';
import { Dispatcher, event, Events, withEventHandlers } from '@ngrx/signals/events';
import { tap } from 'rxjs';
import { flushSignals, startApplication, watchSignal } from '../application.mjs';
import { REDUCERS } from './reducers.mjs';

const define = (state) =>
  signalStore(
    withState(state),
    withMethods((store) => ({
      change: (operation, payload) =>
        patchState(store, (current) => REDUCERS[operation](current, payload)),
    })),
  );

export async function stores(states) {
  const classes = states.map(define);
  const injector = await startApplication(classes);
  return classes.map((Store) => {
    const store = injector.get(Store);
    return {
      change: (operation, payload) => (store.change(operation, payload), flushSignals()),
      listen: (path, listener) =>
        watchSignal(
          path.reduce((signal, key) => signal[key], store),
          listener,
        ),
    };
  });
}

export async function table(rows) {
  const Store = signalStore({ protectedState: false }, withEntities());
  const store = (await startApplication([Store])).get(Store);
  patchState(store, setAllEntities(rows));
  const signal = (id) => computed(() => store.entityMap()[id]);
  return {
    update: (id, n) => (patchState(store, updateEntity({ id, changes: { n } })), flushSignals()),
    listen: (id, listener) => watchSignal(signal(id), listener),
    signal,
  };
}

export async function reactions(types, listener) {
  const events = types.map((type) => event(type));
  const Store = signalStore(
    withEventHandlers((_, bus = inject(Events)) =>
      events.map((each) => bus.on(each).pipe(tap(listener))),
    ),
  );
  const injector = await startApplication([Store]);
  injector.get(Store);
  const dispatcher = injector.get(Dispatcher);
  return (i) => dispatcher.dispatch(events[i]());
}

export async function scoped(listener) {
  const root = await startApplication();
  const Store = define({ n: 0 });
  return () => {
    const injector = createEnvironmentInjector([Store], root);
    const watch = watchSignal(injector.get(Store).n, listener);
    watch.destroy();
    injector.destroy();
  };
}
