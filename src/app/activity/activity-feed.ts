import { AsyncPipe, DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Activity } from './activity';

@Component({
  selector: 'app-activity-feed',
  imports: [AsyncPipe, DatePipe],
  template: `
    <section class="panel">
      <h2 id="activity-title">Activity</h2>
      <div role="log" aria-labelledby="activity-title" tabindex="0">
        @for (entry of activity.entries$ | async; track entry.id) {
          <p class="entry" [class.failed]="entry.failed">
            <span>{{ entry.text }}</span>
            <time class="hint">{{ entry.at | date: 'HH:mm' }}</time>
          </p>
        } @empty {
          <p class="hint">Add, edit or move a card and it shows up here.</p>
        }
      </div>
    </section>
  `,
  styles: `
    [role='log'] {
      max-height: 22rem;
      overflow-y: auto;
    }

    .entry {
      display: flex;
      justify-content: space-between;
      gap: 0.75rem;
      padding-block: 0.5rem;
      font-size: 0.8125rem;
    }

    .entry + .entry {
      border-top: 1px solid var(--line);
    }

    span {
      overflow-wrap: anywhere;
    }

    .failed {
      color: var(--bad);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ActivityFeed {
  protected readonly activity = inject(Activity);
}
