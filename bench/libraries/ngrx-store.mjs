import { inject } from '@angular/core';
import { Actions, createEffect, ofType, provideEffects } from '@ngrx/effects';
import { createEntityAdapter } from '@ngrx/entity';
import {
  createAction,
  createFeatureSelector,
  createReducer,
  createSelector,
  on,
  props,
  provideStore,
  Store,
} from '@ngrx/store';
import { tap } from 'rxjs';
import { startApplication } from '../application.mjs';
import { REDUCERS, selectorOf } from './reducers.mjs';

const start = async (reducers, ...providers) =>
  (await startApplication([provideStore(reducers), ...providers])).get(Store);

export async function stores(states) {
  const features = states.map((initial, i) => {
    const change = createAction(`[store${i}] change`, props());
    const reducer = createReducer(
      initial,
      on(change, (state, { operation, payload }) => ({
        ...state,
        ...REDUCERS[operation](state, payload),
      })),
    );
    return { name: `store${i}`, change, reducer };
  });
  const store = await start(
    Object.fromEntries(features.map(({ name, reducer }) => [name, reducer])),
  );
  return features.map(({ name, change }) => {
    const feature = createFeatureSelector(name);
    return {
      change: (operation, payload) => store.dispatch(change({ operation, payload })),
      listen: (path, listener) =>
        store.select(createSelector(feature, selectorOf(path))).subscribe(listener),
    };
  });
}

export async function table(rows) {
  const adapter = createEntityAdapter();
  const update = createAction('[table] update', props());
  const store = await start({
    table: createReducer(
      adapter.setAll(rows, adapter.getInitialState()),
      on(update, (state, { id, n }) => adapter.updateOne({ id, changes: { n } }, state)),
    ),
  });
  const { selectEntities } = adapter.getSelectors(createFeatureSelector('table'));
  const byId = (id) => createSelector(selectEntities, (entities) => entities[id]);
  return {
    update: (id, n) => store.dispatch(update({ id, n })),
    listen: (id, listener) => store.select(byId(id)).subscribe(listener),
    signal: (id) => store.selectSignal(byId(id)),
  };
}

export async function reactions(types, listener) {
  const effectOf = (type) =>
    createEffect(() => inject(Actions).pipe(ofType(type), tap(listener)), {
      functional: true,
      dispatch: false,
    });
  const store = await start(
    {},
    provideEffects(Object.fromEntries(types.map((type) => [type, effectOf(type)]))),
  );
  return (i) => store.dispatch({ type: types[i] });
}
