import { DestroyRef, EnvironmentInjector, inject, Injectable, PendingTasks } from '@angular/core';
import { Run } from './run';

/** The runs that have not ended. They hold up server rendering, and end with the application. */
@Injectable({ providedIn: 'root' })
export class ActiveRuns {
  private readonly application = inject(EnvironmentInjector);
  private readonly pendingTasks = inject(PendingTasks);
  private readonly releases = new Map<Run, (() => void) | undefined>();

  constructor() {
    inject(DestroyRef).onDestroy(() => cancelAll(this.releases.keys()));
  }

  /** True from the first moment of the application's teardown, before any owner hears of it. */
  get closed(): boolean {
    // Every Angular version has this flag, though the oldest supported do not declare it.
    return (this.application as { destroyed?: boolean }).destroyed === true;
  }

  list(): Run[] {
    return [...this.releases.keys()];
  }

  /** @internal */
  add(run: Run, background = false): void {
    this.releases.set(run, background ? undefined : this.pendingTasks.add());
  }

  /** @internal */
  delete(run: Run): void {
    this.releases.get(run)?.();
    this.releases.delete(run);
  }
}

/** Newest first, so that cancelling a run does not start the one queued behind it. */
export function cancelAll(runs: Iterable<Run>): void {
  for (const run of [...runs].reverse()) run.cancel();
}
