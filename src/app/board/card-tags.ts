import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { Card } from '../../contract/card';
import { Drafts } from '../editor/drafts';
import { Icon } from '../ui/icon';

@Component({
  selector: 'app-card-tags',
  imports: [Icon],
  template: `
    @let c = card();
    @if (c.priority !== 'normal') {
      <span class="tag" [class.bad]="c.priority === 'high'">
        {{ c.priority === 'high' ? 'High' : 'Low' }}<span class="unseen"> priority</span>
      </span>
    }
    @if (c.steps.length) {
      <span class="tag" [class.good]="stepsDone() === c.steps.length">
        <app-icon name="check" />{{ stepsDone() }}/{{ c.steps.length }}
        <span class="unseen">steps done</span>
      </span>
    }
    @if (drafts.unsent(c)) {
      <span class="tag accent">Draft</span>
    }
  `,
  styles: `
    :host {
      display: flex;
      flex-wrap: wrap;
      gap: 0.25rem;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CardTags {
  protected readonly drafts = inject(Drafts);

  readonly card = input.required<Card>();

  protected readonly stepsDone = computed(() => this.card().steps.filter((s) => s.done).length);
}
