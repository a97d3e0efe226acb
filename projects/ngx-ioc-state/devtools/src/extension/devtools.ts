import { isPlatformBrowser } from '@angular/common';
import { DestroyRef, inject, Injector, NgZone, PLATFORM_ID } from '@angular/core';
import { IocPlugin, IocStateError, ɵchildOf, ɵEngine } from 'ngx-ioc-state';
import { MonitorLink } from './monitor-link';
import { CONNECT_OPTIONS, Extension } from './protocol';

/**
 * The options of {@link devtools}.
 *
 * @example
 * devtools({ name: 'Shop', maxAge: 200, redact: ['token', 'auth.login'] });
 */
export interface DevtoolsOptions {
  /** The name in the extension's list. The default is the page's title. */
  name?: string;
  /** How many entries to keep, the starting point included. The default is 50, and the least 2. */
  maxAge?: number;
  /**
   * What to keep from the extension: a list of keys, or a function that gives the value to send
   * for each key. A state goes by its name, and a payload by its mutation's type. A string that
   * is redacted in a state is hidden in payloads too.
   */
  redact?: readonly string[] | ((key: string, value: unknown) => unknown);
}

/**
 * A plugin that connects the store to the Redux DevTools extension. Without the extension, and on
 * the server, it does nothing.
 *
 * @example
 * provideIocState({ plugins: [devtools({ name: 'Shop' })] });
 */
export function devtools({ name, maxAge = 50, redact = [] }: DevtoolsOptions = {}): IocPlugin {
  return {
    init() {
      // The extension puts this on the page before any script runs.
      const extension = ɵchildOf(globalThis, '__REDUX_DEVTOOLS_EXTENSION__') as
        Extension | undefined;
      if (!extension || !isPlatformBrowser(inject(PLATFORM_ID))) return;

      const { report } = inject(ɵEngine).committer;
      if (!(Number.isInteger(maxAge) && maxAge >= 2)) {
        return report(new IocStateError('BAD_OPTION', 'devtools() needs a whole maxAge >= 2'));
      }
      try {
        // Outside the zone, or each message that any script posts would start change detection.
        const connection = inject(NgZone).runOutsideAngular(() =>
          extension.connect({ ...CONNECT_OPTIONS, name, maxAge }),
        );
        const link = new MonitorLink(inject(Injector), connection, maxAge, redact);
        inject(DestroyRef).onDestroy(() => link.close());
      } catch (cause) {
        report(new IocStateError('TOOL_FAILED', 'devtools() could not connect', { cause }));
      }
    },
  };
}
