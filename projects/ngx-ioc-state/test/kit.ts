import {
  createEnvironmentInjector,
  EnvironmentInjector,
  ErrorHandler,
  Provider,
  EnvironmentProviders,
  runInInjectionContext,
  Type,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IocService, IocStateError, IocStore, StateOptions } from 'ngx-ioc-state';
import { Observable } from 'rxjs';

/** Configures a TestBed whose ErrorHandler collects what it is given. */
export function setUp(...providers: (Provider | EnvironmentProviders)[]) {
  const errors: any[] = [];
  TestBed.resetTestingModule();
  TestBed.configureTestingModule({
    providers: [
      { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
      ...providers,
    ],
  });
  const store = TestBed.inject(IocStore);
  const bus = collect(store.mutations$);
  return { errors, store, bus, types: () => bus.map(({ type }) => type) };
}

export function create<T>(type: Type<T>): T {
  return inContext(() => new type());
}

export function inContext<T>(work: () => T): T {
  return TestBed.runInInjectionContext(work);
}

/** Makes something in an injector of its own, which `destroy` ends. */
export function inScope<T>(work: () => T) {
  const injector = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
  return { value: runInInjectionContext(injector, work), destroy: () => injector.destroy() };
}

/** A service with no methods of its own, and a public `mutate`. */
export class Box<S extends object> extends IocService<S> {
  edit(change: Partial<S> | ((draft: S) => void), type?: string) {
    this.mutate(change, type);
  }
}

export function box<S extends object>(name: string, defaults: S, options?: StateOptions) {
  return inContext(() => new Box(name, defaults, options));
}

export function collect<T>(source: Observable<T>): T[] {
  const values: T[] = [];
  source.subscribe((value) => values.push(value));
  return values;
}

/** The IocStateError that `work` throws. */
export function thrownBy(work: () => unknown): IocStateError {
  try {
    work();
  } catch (error) {
    if (error instanceof IocStateError) return error;
    throw error;
  }
  throw new Error('Expected an IocStateError, but nothing was thrown');
}

export function deferred<T = void>() {
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<T>((...settlers) => ([resolve, reject] = settlers));
  return { promise, resolve, reject };
}

/** Lets pending promise chains run, without a timer. */
export async function flush() {
  for (let i = 0; i < 30; i++) await undefined;
}

/** Runs `work` as a production build would: nothing is frozen, and messages are short. */
export function inProduction<T>(work: () => T): T {
  const globals = globalThis as any;
  const { ngDevMode } = globals;
  globals.ngDevMode = false;
  try {
    return work();
  } finally {
    globals.ngDevMode = ngDevMode;
  }
}
