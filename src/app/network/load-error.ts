import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { QueryResource } from 'ngx-ioc-state/query';
import { reasonFor } from './reason-for';

/** Says why a resource failed, if it did, and offers to try again. */
@Component({
  selector: 'app-load-error',
  template: `
    @if (of().error(); as error) {
      <div class="notice error" role="alert">
        <p>
          <strong><ng-content /></strong> {{ reasonFor(error.cause) }}
        </p>
        <button type="button" class="button" (click)="of().reload()">Retry</button>
      </div>
    }
  `,
  styles: `
    :host {
      display: contents;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LoadError {
  readonly of = input.required<QueryResource<unknown>>();
  protected readonly reasonFor = reasonFor;
}
