import { createEnvironmentInjector } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { createEffect, dispatch, initEffects, ofType, registerEffects } from '@ngneat/effects';
import { createStore, select, withProps } from '@ngneat/elf';
import { selectEntity, updateEntities, withEntities, setEntities } from '@ngneat/elf-entities';
import { tap } from 'rxjs';
import { startApplication } from '../application.mjs';
import { REDUCERS, selectorOf } from './reducers.mjs';

export function stores(states) {
  return states.map((initial, i) => {
    const store = createStore({ name: `store${i}` }, withProps(initial));
    return {
      change: (operation, payload) =>
        store.update((state) => ({ ...state, ...REDUCERS[operation](state, payload) })),
      listen: (path, listener) => store.pipe(select(selectorOf(path))).subscribe(listener),
    };
  });
}

export function table(rows) {
  const store = createStore({ name: 'table' }, withEntities());
  store.update(setEntities(rows));
  return {
    update: (id, n) => store.update(updateEntities(id, { n })),
    listen: (id, listener) => store.pipe(selectEntity(id)).subscribe(listener),
    signal: (id) => toSignal(store.pipe(selectEntity(id)), { manualCleanup: true }),
  };
}

export function reactions(types, listener) {
  initEffects();
  registerEffects(
    types.map((type) => createEffect((actions) => actions.pipe(ofType({ type }), tap(listener)))),
  );
  return (i) => dispatch({ type: types[i] });
}

export async function scoped(listener) {
  const root = await startApplication();
  let count = 0;
  class Editor {
    store = createStore({ name: `editor${count++}` }, withProps({ n: 0 }));
    ngOnDestroy() {
      this.store.destroy();
    }
  }
  const providers = [{ provide: Editor, useFactory: () => new Editor() }];
  return () => {
    const injector = createEnvironmentInjector(providers, root);
    injector
      .get(Editor)
      .store.pipe(select((state) => state.n))
      .subscribe(listener);
    injector.destroy();
  };
}
