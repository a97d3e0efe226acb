import { assertInInjectionContext, inject, Injector } from '@angular/core';
import { IocStateError } from '../errors';

/**
 * The option that every feature takes.
 *
 * @example
 * ngOnInit() { watch(this.cart, 'items', console.log, { injector: this.injector }); }
 */
export interface InjectorOption {
  /** Whose lifetime the feature shares, when it is not called in a field initialiser. */
  injector?: Injector;
}

/** The injector of the running injection context, if there is one. */
export function ambientInjector(): Injector | undefined {
  try {
    assertInInjectionContext(ambientInjector);
  } catch {
    return undefined;
  }
  return inject(Injector);
}

export function requireInjector(culprit: string, injector = ambientInjector()): Injector {
  if (injector) return injector;
  throw new IocStateError('NO_INJECTOR', culprit);
}
