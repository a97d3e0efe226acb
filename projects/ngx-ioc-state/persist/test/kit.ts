import {
  createEnvironmentInjector,
  EnvironmentInjector,
  ErrorHandler,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IocStateError, IocStore, StateOptions, ɵEngine, ɵJournal } from 'ngx-ioc-state';
import { persist, Persisted, PersistOptions, PersistStorage } from 'ngx-ioc-state/persist';
import { Box } from '../../test/kit';

export const KEY = 'ioc:notes';
export const BACKUP = 'ioc:notes:backup';

export function stored(state: object, version = 1): string {
  return JSON.stringify({ ioc: 1, version, state });
}

/** A storage in memory that logs its calls. `intercept` may fail or delay any of them. */
export class MemoryStorage implements PersistStorage {
  readonly texts = new Map<string, string>();
  readonly calls: string[] = [];
  intercept = (_call: string, perform: () => unknown): unknown => perform();

  constructor(text?: string) {
    if (text !== undefined) this.texts.set(KEY, text);
  }

  get writes(): number {
    return this.calls.filter((call) => call.startsWith('set')).length;
  }

  get state(): unknown {
    return JSON.parse(this.texts.get(KEY) ?? '{}').state;
  }

  getItem(key: string): string | undefined {
    // An interceptor may turn it into a promise, which `persist` also takes.
    return this.call(`get ${key}`, () => this.texts.get(key)) as string | undefined;
  }

  setItem(key: string, text: string): unknown {
    return this.call(`set ${key}`, () => this.texts.set(key, text));
  }

  removeItem(key: string): unknown {
    return this.call(`remove ${key}`, () => this.texts.delete(key));
  }

  /** Makes the calls that begin like this throw, until the result is called. */
  fail(prefix: string): () => void {
    return this.override(prefix, () => {
      throw new Error('No room');
    });
  }

  /** Makes the calls that begin like this wait, until the result is called. */
  hold(prefix: string): () => void {
    let open: () => void;
    const gate = new Promise<void>((resolve) => (open = resolve));
    const restore = this.override(prefix, (perform) => gate.then(perform));
    return () => (restore(), open());
  }

  private override(prefix: string, instead: (perform: () => unknown) => unknown): () => void {
    const usual = this.intercept;
    this.intercept = (call, perform) =>
      call.startsWith(prefix) ? instead(perform) : usual(call, perform);
    return () => void (this.intercept = usual);
  }

  private call(name: string, perform: () => unknown): unknown {
    this.calls.push(name);
    return this.intercept(name, perform);
  }
}

export type Saved<S extends object> = Box<S> & { saved: Persisted };

/** An application with a store of its own, as another tab or a later visit has. */
export class Tab {
  readonly errors: IocStateError[] = [];
  readonly injector = createEnvironmentInjector(
    [
      ɵEngine,
      ɵJournal,
      IocStore,
      { provide: ErrorHandler, useValue: { handleError: this.errors.push.bind(this.errors) } },
    ],
    TestBed.inject(EnvironmentInjector),
  );
  readonly store = this.injector.get(IocStore);

  get codes(): string[] {
    return this.errors.map(({ code }) => code);
  }

  run<T>(work: () => T): T {
    return runInInjectionContext(this.injector, work);
  }

  open<S extends object>(
    defaults: S,
    options: PersistOptions<S> & StateOptions = {},
    name = 'notes',
  ): Saved<S> {
    return this.run(() => {
      const service = new Box(name, defaults, options);
      return Object.assign(service, { saved: persist<S>(service, options) });
    });
  }

  close(): void {
    if (!this.injector.destroyed) this.injector.destroy();
  }
}

/** Gives a function that opens tabs, and has them closed by the given `afterEach`. */
export function useTabs(afterEach: (cleanUp: () => void) => void): () => Tab {
  const tabs: Tab[] = [];
  afterEach(() => {
    for (const tab of tabs.splice(0)) tab.close();
    localStorage.clear();
    sessionStorage.clear();
  });
  return () => tabs[tabs.push(new Tab()) - 1];
}

/** What a browser does in the other tabs after a write to Web Storage. */
export function notifyTabs(storage: MemoryStorage): void {
  window.dispatchEvent(new StorageEvent('storage', { key: KEY, newValue: storage.texts.get(KEY) }));
}

/** Changes a key as DevTools' time travel does. */
export function travel(tab: Tab, values: object): void {
  const { states, committer } = tab.injector.get(ɵEngine);
  const state = states.get('notes')!;
  const mutation = { type: 'notes.travel', payload: undefined };
  committer.mutate({
    state,
    mutation,
    apply: () => state.assign(values),
    origin: 'travel',
    silent: true,
  });
}
