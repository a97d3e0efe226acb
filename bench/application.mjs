import { provideZonelessChangeDetection } from '@angular/core';
import { createWatch } from '@angular/core/primitives/signals';
import { createApplication } from '@angular/platform-browser';
import { INITIAL_CONFIG, platformServer, provideServerRendering } from '@angular/platform-server';

/** A real, zoneless Angular application. Gives its root injector. */
export async function startApplication(providers = []) {
  const platformRef = platformServer([
    { provide: INITIAL_CONFIG, useValue: { document: '<p></p>' } },
  ]);
  const application = await createApplication(
    { providers: [provideZonelessChangeDetection(), provideServerRendering(), ...providers] },
    { platformRef },
  );
  return application.injector;
}

const dirty = [];

/** Reads a signal as an effect or a template does, with no scheduler's time in the way. */
export function watchSignal(read, listener) {
  const watch = createWatch(
    () => listener(read()),
    (self) => dirty.push(self),
    false,
  );
  watch.run();
  return watch;
}

export function flushSignals() {
  while (dirty.length) dirty.pop().run();
}
