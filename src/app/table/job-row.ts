import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { Jobs } from './jobs';
import { RenderCounter } from './render-counter';

@Component({
  selector: 'app-job-row',
  template: `
    {{ noteRender() }}
    @let job = jobs.rows.get(jobId());
    <span role="cell" class="hint">{{ jobId() }}</span>
    <span role="cell">{{ job?.name }}</span>
    <span role="cell" class="progress">
      <progress max="100" aria-hidden="true" [value]="job?.progress"></progress>
      <span>{{ job?.progress }}%</span>
    </span>
  `,
  styles: `
    .progress {
      display: grid;
      grid-template-columns: 1fr 2.75rem;
      align-items: center;
      text-align: end;
    }

    progress {
      width: 100%;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'row', '[attr.aria-rowindex]': 'jobId() + 1' },
})
export class JobRow {
  private readonly counter = inject(RenderCounter);
  protected readonly jobs = inject(Jobs);
  private drawnId: number | undefined;

  /** Only the id comes in. The row reads its own job, so a change to another does not wake it. */
  readonly jobId = input.required<number>();

  /** Runs whenever the template does. Scrolling into view is a first render, and does not count. */
  protected noteRender(): void {
    if (this.drawnId === this.jobId()) this.counter.note(this.drawnId);
    this.drawnId = this.jobId();
  }
}
