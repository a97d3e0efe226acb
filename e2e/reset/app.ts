// The page under test: one list in each storage, and a theme that outlasts the user.
import '@angular/compiler';
import { ErrorHandler, provideZonelessChangeDetection, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { IocService, type IocStateError, IocStore, provideIocState } from 'ngx-ioc-state';
import { indexedDb, persist, type Persisted, type PersistStorage } from 'ngx-ioc-state/persist';
import { resetOn } from 'ngx-ioc-state/reset';

class Lines extends IocService<{ lines: string[] }> {
  readonly saved: Persisted;

  constructor(name: string, storage: PersistStorage | 'local' | 'session') {
    super(name, { lines: [] });
    this.saved = persist(this, { storage });
  }

  add(line: string) {
    this.mutate(({ lines }) => void lines.push(line));
  }
}

declare global {
  interface Window {
    user: {
      theme: Lines;
      write(line: string): void;
      save(): Promise<unknown>;
      signOut(): void;
      /** The lines of localStorage's list, IndexedDB's and sessionStorage's. */
      lines(): string[];
    };
    /** Errors, resets and returns from a sleep. */
    log: string[];
  }
}

window.log = [];
document.addEventListener('resume', () => window.log.push('woke'));

const handler = { handleError: ({ code }: IocStateError) => window.log.push(code) };
void createApplication({
  providers: [
    provideZonelessChangeDetection(),
    { provide: ErrorHandler, useValue: handler },
    provideIocState({ plugins: [resetOn('signOut', { keep: ['theme'] })] }),
  ],
}).then(async ({ injector }) => {
  const store = injector.get(IocStore);
  store.mutations$.subscribe(({ type }) => type === 'ioc.reset' && window.log.push('reset'));
  const all = runInInjectionContext(injector, () => [
    new Lines('theme', 'local'),
    new Lines('local', 'local'),
    new Lines('database', indexedDb()),
    new Lines('session', 'session'),
  ]);
  const [theme, ...lists] = all;
  await Promise.all(all.map(({ saved }) => saved.whenReady()));
  window.user = {
    theme,
    write: (line) => lists.forEach((list) => list.add(line)),
    save: () => Promise.all(all.map(({ saved }) => saved.flush())),
    signOut: () => void store.dispatch('signOut'),
    lines: () => lists.map((list) => list.state().lines.join()),
  };
});
