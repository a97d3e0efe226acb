// The page under test. It is also bundled with the first release, so it uses only released names.
import '@angular/compiler';
import { ErrorHandler, provideZonelessChangeDetection, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { IocService, type IocStateError, stateOf } from 'ngx-ioc-state';
import { indexedDb, persist } from 'ngx-ioc-state/persist';

export interface Row {
  id: string;
  edits?: number;
  link?: URL;
}

const storage =
  new URLSearchParams(location.search).get('storage') === 'indexedDb' ? indexedDb() : 'local';
const codecs = {
  URL: {
    is: (value: unknown) => value instanceof URL,
    encode: (url: URL) => url.href,
    decode: (href: string) => new URL(href),
  },
};

class List extends IocService<{ rows: Row[] }> {
  readonly saved = persist(this, { storage, codecs });

  constructor() {
    super('list', { rows: [] });
  }

  add(id: string, rest: Partial<Row> = {}) {
    this.mutate(({ rows }) => void rows.push({ id, ...rest }));
  }

  edit(id: string) {
    this.mutate(({ rows }) => {
      const row = rows.find((each) => each.id === id)!;
      row.edits = (row.edits ?? 0) + 1;
    });
  }

  remove(id: string) {
    this.mutate({ rows: this.state().rows.filter((row) => row.id !== id) });
  }

  reset() {
    stateOf(this).reset();
  }
}

declare global {
  interface Window {
    list: List;
    errors: string[];
    /** The page's life cycle so far. */
    events: string[];
  }
}

window.errors = [];
window.events = [];
for (const type of ['freeze', 'resume'])
  document.addEventListener(type, () => window.events.push(type));
addEventListener('pageshow', ({ persisted }) => persisted && window.events.push('restored'));

const handler = { handleError: ({ code }: IocStateError) => window.errors.push(code) };
void createApplication({
  providers: [provideZonelessChangeDetection(), { provide: ErrorHandler, useValue: handler }],
}).then(async ({ injector }) => {
  const list = runInInjectionContext(injector, () => new List());
  await list.saved.whenReady();
  window.list = list;
});
