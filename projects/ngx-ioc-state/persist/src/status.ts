import { signal } from '@angular/core';
import { IocStateError } from 'ngx-ioc-state';

/** How one `persist` call is going. */
export class Status {
  readonly error = signal<IocStateError | undefined>(undefined);
  /** A failure that lasts is reported once, not at every keystroke. */
  private readonly reported = new Set<string>();
  /** Whether `error` is about work that could not be done, not about data that was turned away. */
  private stalled = false;

  constructor(private readonly report: (error: unknown) => void) {}

  fail(error: IocStateError, stalled = false): void {
    this.stalled = stalled;
    this.error.set(error);
    if (this.reported.has(error.message)) return;
    this.reported.add(error.message);
    this.report(error);
  }

  /** Nothing is left to save. */
  settle(): void {
    if (this.stalled) this.recover();
  }

  recover(): void {
    this.reported.clear();
    this.error.set(undefined);
  }
}
