import { computed, createEnvironmentInjector, runInInjectionContext, signal } from '@angular/core';
import { IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { stateful } from 'ngx-ioc-state/plain';
import { startApplication } from '../application.mjs';

/** Applies a decorator as compiled TypeScript does. */
function decorate({ prototype }, name, decorator) {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
  Object.defineProperty(prototype, name, decorator(prototype, name, descriptor) ?? descriptor);
}

/** A class for each service, as in an app. */
function defineService() {
  class Service extends IocService {
    setNumber(n) {
      this.draft.n = n;
    }
    mergeNumber(n) {
      this.mutate({ n });
    }
    setDeep(d) {
      this.draft.a.b.c.d = d;
    }
    editAllRows(n) {
      for (const row of this.draft.rows) row.n = n;
    }
    findRow({ id, n }) {
      this.draft.rows.find((row) => row.id === id).n = n;
    }
    shiftRow(row) {
      this.draft.rows.shift();
      this.draft.rows.push(row);
    }
    replaceRows(rows) {
      this.draft.rows = rows;
    }
    setRow({ id, n }) {
      (this.rows ??= collection(this, 'rows')).update(id, { n });
    }
    setAllRows(n) {
      (this.rows ??= collection(this, 'rows')).update(() => true, { n });
    }
  }
  for (const name of ['setNumber', 'setDeep', 'editAllRows', 'findRow', 'shiftRow', 'replaceRows'])
    decorate(Service, name, Mutation());
  return Service;
}

const start = async (create) => runInInjectionContext(await startApplication(), create);

export const stores = (states) =>
  start(() =>
    states.map((state, i) => {
      const service = new (defineService())(`store${i}`, state);
      return {
        change: (operation, payload) => service[operation](payload),
        listen: (path, listener) => service.listen(...path).subscribe(listener),
      };
    }),
  );

export async function table(initial) {
  const rows = await start(() =>
    collection(new (defineService())('table', { rows: initial }), 'rows'),
  );
  return {
    update: (id, n) => rows.update(id, { n }),
    listen: (id, listener) => rows.listen(id).subscribe(listener),
    signal: (id) => () => rows.get(id),
  };
}

export async function reactions(types, listener) {
  class Reactor extends IocService {
    fire(type) {
      this.mutate({}, type);
    }
  }
  for (const type of types) {
    Reactor.prototype[type] = () => void listener();
    decorate(Reactor, type, OnMutation(type));
  }
  const reactor = await start(() => new Reactor('reactor', {}));
  return (i) => reactor.fire(types[i]);
}

export async function readers() {
  const source = signal(1);
  class Counter {
    n = 1;
  }
  const counter = await start(() => stateful(new Counter(), 'counter'));
  return { signal: source, computed: computed(source), field: () => counter.n };
}

export async function scoped(listener) {
  const root = await startApplication();
  class Editor extends IocService {
    constructor() {
      super('editor', { n: 0 }, { scoped: true });
    }
    setNumber(n) {
      this.draft.n = n;
    }
  }
  decorate(Editor, 'setNumber', Mutation());
  const providers = [{ provide: Editor, useFactory: () => new Editor() }];
  return () => {
    const injector = createEnvironmentInjector(providers, root);
    injector.get(Editor).listen('n').subscribe(listener);
    injector.destroy();
  };
}
