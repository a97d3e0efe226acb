// The built package in production mode, for benchmarks that have no peer to bundle.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

// From the root, since this folder's own manifest hides the package's name.
const { resolve } = createRequire(new URL('../package.json', import.meta.url));
export const load = (name) => import(pathToFileURL(resolve(name)).href);

globalThis.ngDevMode = false;
await import('@angular/compiler');
const angular = await import('@angular/core');

/** A root injector with no platform, which is quick to make and to end. */
export const newApplication = () =>
  angular.createEnvironmentInjector(
    [
      { provide: angular.ɵINJECTOR_SCOPE, useValue: 'root' },
      angular.provideZonelessChangeDetection(),
      angular.ErrorHandler,
    ],
    angular.Injector.NULL,
  );

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** In milliseconds. On a busy machine the clock also counts the wait for a core. */
export function time(work) {
  const usage = process.cpuUsage();
  const start = performance.now();
  work();
  const elapsed = performance.now() - start;
  const { user, system } = process.cpuUsage(usage);
  return Math.min(elapsed, (user + system) / 1000 || elapsed);
}

/** Needs `node --expose-gc`. */
export function heap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}
