import { EnvironmentInjector, ErrorHandler } from '@angular/core';

export type Report = (error: unknown) => void;

/**
 * Sends errors to Angular's ErrorHandler and never throws. The handler is looked up late, so that
 * it may itself inject a state service.
 */
export function createReporter(injector: EnvironmentInjector): Report {
  let handler: ErrorHandler | undefined;

  const report = (error: unknown, mayWait: boolean): void => {
    try {
      (handler ??= injector.get(ErrorHandler)).handleError(error);
    } catch {
      // The handler may be half built, if it is what injected the service that failed.
      if (!handler && mayWait) queueMicrotask(() => report(error, false));
      else console.error(error);
    }
  };
  return (error) => report(error, true);
}
