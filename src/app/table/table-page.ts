import { ScrollingModule } from '@angular/cdk/scrolling';
import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, effect, inject, signal } from '@angular/core';
import { JobRow } from './job-row';
import { JOB_IDS, Jobs } from './jobs';
import { RenderCounter } from './render-counter';

const TICK_MS = 100;
const ROWS_PER_TICK = 500;

@Component({
  selector: 'app-table-page',
  imports: [DecimalPipe, JobRow, ScrollingModule],
  providers: [Jobs, RenderCounter],
  templateUrl: './table-page.html',
  styleUrl: './table-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TablePage {
  protected readonly jobs = inject(Jobs);
  protected readonly counter = inject(RenderCounter);
  protected readonly ids = JOB_IDS;
  protected readonly live = signal(true);

  constructor() {
    effect((onCleanup) => {
      if (!this.live()) return;
      const timer = setInterval(() => this.jobs.advance(randomIds(ROWS_PER_TICK)), TICK_MS);
      onCleanup(() => clearInterval(timer));
    });
  }

  protected resetCounts(): void {
    this.jobs.resetCount();
    this.counter.total.set(0);
  }
}

function randomIds(count: number): number[] {
  return Array.from({ length: count }, () => JOB_IDS[Math.floor(Math.random() * JOB_IDS.length)]);
}
