// The page under test. It is compiled in the browser, so that it needs only a bundler.
import '@angular/compiler';
import { ErrorHandler, provideZonelessChangeDetection, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { IocService, type IocStateError } from 'ngx-ioc-state';
import { indexedDb, persist } from 'ngx-ioc-state/persist';

const kind = new URLSearchParams(location.search).get('storage');
const storage = kind === 'indexedDb' ? indexedDb() : kind === 'session' ? 'session' : 'local';

interface NotesState {
  items: unknown[];
  a: number;
  b: number;
  c: number;
}

class Notes extends IocService<NotesState> {
  readonly saved = persist(this, { storage });

  constructor() {
    super('notes', { items: [], a: 0, b: 0, c: 0 });
  }

  add(item: unknown) {
    this.mutate((draft) => void draft.items.push(item));
  }

  set(values: Partial<NotesState>) {
    this.mutate(values);
  }
}

declare global {
  interface Window {
    notes: Notes;
    probe: { errors: string[]; writes: number };
  }
}

const probe = (window.probe = { errors: [] as string[], writes: 0 });

function countCalls(prototype: any, method: string) {
  const original = prototype[method];
  prototype[method] = function (...args: unknown[]) {
    probe.writes++;
    return original.apply(this, args);
  };
}
countCalls(Storage.prototype, 'setItem');
countCalls(IDBObjectStore.prototype, 'put');

const handler = { handleError: ({ code }: IocStateError) => probe.errors.push(code) };
void createApplication({
  providers: [provideZonelessChangeDetection(), { provide: ErrorHandler, useValue: handler }],
}).then(async ({ injector }) => {
  const notes = runInInjectionContext(injector, () => new Notes());
  await notes.saved.whenReady();
  window.notes = notes;
});
