import { HttpErrorResponse } from '@angular/common/http';
import { inject, Injectable, PendingTasks } from '@angular/core';
import { IocStateError, IocStore } from 'ngx-ioc-state';

/** Calls `start()` on every service that has one, by `@InvokeOrder`. It is safe to run again. */
@Injectable({ providedIn: 'root' })
export class Startup {
  private readonly store = inject(IocStore);
  private readonly pendingTasks = inject(PendingTasks);

  run(): void {
    // A server render must also wait through the gaps between the steps.
    this.pendingTasks.run(async () => {
      try {
        await this.store.orderedInvoke('start');
      } catch (error) {
        // A failed request is already on the page, with a button that runs this again.
        if (!isRequestFailure(error)) throw error;
      }
    });
  }
}

function isRequestFailure(error: unknown): boolean {
  return (
    error instanceof HttpErrorResponse ||
    (error instanceof IocStateError && error.code === 'ACTION_CANCELLED')
  );
}
