// Runs in Chromium: renders OnPush rows, and times a change to one until the page is laid out.
import '@angular/compiler';
import {
  ChangeDetectionStrategy,
  Component,
  inject,
  provideZonelessChangeDetection,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { patchState, signalStore } from '@ngrx/signals';
import { setAllEntities, updateEntity, withEntities } from '@ngrx/signals/entities';
import { IocService } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';

const TABLE = class {};
const changeDetection = ChangeDetectionStrategy.OnPush;

const LIBRARIES = {
  'ngx-ioc-state': {
    list: '@for (id of table.ids; track id) { <app-row [key]="id" /> }',
    row: '{{ table.rows.get(key).title }}: {{ table.rows.get(key).n }}',
    create(initial) {
      const rows = collection(
        new (class extends IocService {})('table', { rows: initial }),
        'rows',
      );
      return { rows, ids: initial.map(({ id }) => id), update: (id, n) => rows.update(id, { n }) };
    },
  },
  'signal-store': {
    list: '@for (row of table.store.entities(); track row.id) { <app-row [key]="row" /> }',
    row: '{{ key.title }}: {{ key.n }}',
    create(initial) {
      const store = new (signalStore({ protectedState: false }, withEntities()))();
      patchState(store, setAllEntities(initial));
      return { store, update: (id, n) => patchState(store, updateEntity({ id, changes: { n } })) };
    },
  },
};

function component(metadata) {
  return Component({ changeDetection, ...metadata })(
    class {
      table = inject(TABLE);
    },
  );
}

/** Gives the mean microseconds until the DOM is updated, and until it is laid out as well. */
globalThis.measure = async (name, size, count) => {
  const { list, row, create } = LIBRARIES[name];
  const rows = Array.from({ length: size }, (_, i) => ({
    id: `row-${i}`,
    title: `Row ${i}`,
    n: 0,
  }));
  const imports = [component({ selector: 'app-row', inputs: ['key'], template: row })];
  const application = await bootstrapApplication(
    component({ selector: 'app-root', imports, template: list }),
    {
      providers: [
        provideZonelessChangeDetection(),
        { provide: TABLE, useFactory: () => create(rows) },
      ],
    },
  );
  const table = application.injector.get(TABLE);
  const elements = document.querySelectorAll('app-row');

  let n = 0;
  const time = (finish) => {
    const start = performance.now();
    for (let i = 0; i < count; i++) {
      const index = (++n * 7919) % size;
      table.update(rows[index].id, n);
      application.tick();
      finish();
      if (!elements[index].textContent.endsWith(`: ${n}`))
        throw new Error(`${name} missed an update`);
    }
    return ((performance.now() - start) * 1000) / count;
  };
  const layOut = () => document.body.offsetHeight;
  time(layOut);
  return [time(() => undefined), time(layOut)];
};
