import {
  Action,
  Actions,
  createSelector,
  ofActionSuccessful,
  provideStore,
  State,
  Store,
} from '@ngxs/store';
import { patch } from '@ngxs/store/operators';
import { startApplication } from '../application.mjs';
import { REDUCERS, selectorOf } from './reducers.mjs';

const actionClass = (type) =>
  class {
    static type = type;
    constructor(...args) {
      this.args = args;
    }
  };

function defineState(name, defaults, handle) {
  const Change = actionClass(`[${name}] change`);
  class Feature {
    change(context, { args }) {
      handle(context, ...args);
    }
  }
  Action(Change)(
    Feature.prototype,
    'change',
    Object.getOwnPropertyDescriptor(Feature.prototype, 'change'),
  );
  State({ name, defaults })(Feature);
  return { Feature, Change };
}

export async function stores(states) {
  const features = states.map((state, i) =>
    defineState(`store${i}`, state, (context, operation, payload) =>
      context.patchState(REDUCERS[operation](context.getState(), payload)),
    ),
  );
  const store = (
    await startApplication([provideStore(features.map(({ Feature }) => Feature))])
  ).get(Store);
  return features.map(({ Feature, Change }) => ({
    change: (operation, payload) => store.dispatch(new Change(operation, payload)),
    listen: (path, listener) =>
      store.select(createSelector([Feature], selectorOf(path))).subscribe(listener),
  }));
}

export async function table(rows) {
  const byId = Object.fromEntries(rows.map((row) => [row.id, row]));
  const { Feature, Change } = defineState('table', { byId }, (context, id, n) =>
    context.setState(patch({ byId: patch({ [id]: patch({ n }) }) })),
  );
  const store = (await startApplication([provideStore([Feature])])).get(Store);
  const selector = (id) => createSelector([Feature], (state) => state.byId[id]);
  return {
    update: (id, n) => store.dispatch(new Change(id, n)),
    listen: (id, listener) => store.select(selector(id)).subscribe(listener),
    signal: (id) => store.selectSignal(selector(id)),
  };
}

export async function reactions(types, listener) {
  const classes = types.map(actionClass);
  const injector = await startApplication([provideStore([])]);
  for (const Event of classes)
    injector.get(Actions).pipe(ofActionSuccessful(Event)).subscribe(listener);
  const store = injector.get(Store);
  return (i) => store.dispatch(new classes[i]());
}
