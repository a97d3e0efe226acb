import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { RouterLink } from '@angular/router';
import { CardTags } from '../board/card-tags';
import { Filter } from '../filter/filter';
import { FilterBar } from '../filter/filter-bar';
import { LoadError } from '../network/load-error';
import { NearView } from '../ui/near-view';
import { Archive } from './archive';

@Component({
  selector: 'app-archive-page',
  imports: [CardTags, FilterBar, LoadError, NearView, RouterLink],
  templateUrl: './archive-page.html',
  styleUrl: './archive-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ArchivePage {
  private readonly archive = inject(Archive);
  private readonly filter = inject(Filter);
  private readonly wanted = computed(() => ({
    q: this.filter.text(),
    priority: this.filter.knownPriority(),
  }));

  protected readonly pages = this.archive.pages.resource(() => [this.wanted()], {
    keepPrevious: true,
  });
  protected readonly cards = computed(() => this.pages.value()?.flatMap((page) => page.cards));
  protected readonly total = computed(() => this.pages.value()?.[0].total);
  /** Whether the list on the page is still that of the last filter. */
  protected readonly isBehind = computed(
    () => this.pages.status() === 'reloading' && !this.archive.pages.get(this.wanted()),
  );
}
