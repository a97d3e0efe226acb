import { AsyncPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Icon } from '../ui/icon';
import { Failures } from './failures';

@Component({
  selector: 'app-failure-list',
  imports: [AsyncPipe, Icon],
  template: `
    @for (failure of failures.list$ | async; track failure.id) {
      <div class="notice error" role="alert">
        <p>
          <strong>{{ failure.text }}</strong> {{ failure.reason }}
        </p>
        <button type="button" class="button" (click)="failures.retry(failure)">Retry</button>
        <button
          type="button"
          class="icon-button"
          aria-label="Dismiss"
          (click)="failures.dismiss(failure.id)"
        >
          <app-icon name="close" />
        </button>
      </div>
    }
  `,
  styles: `
    :host {
      position: fixed;
      bottom: 0;
      left: 0;
      z-index: 2;
      display: grid;
      gap: 0.5rem;
      width: min(32rem, 100%);
      max-height: 50dvh;
      overflow-y: auto;
    }

    :host:has(.notice) {
      padding: var(--gutter);
    }

    .notice {
      box-shadow: var(--shadow);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FailureList {
  protected readonly failures = inject(Failures);
}
