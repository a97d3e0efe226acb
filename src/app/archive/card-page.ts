import { ChangeDetectionStrategy, Component, computed, inject, input, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Router, RouterLink } from '@angular/router';
import { IocStore } from 'ngx-ioc-state';
import { filter } from 'rxjs';
import { Board } from '../board/board';
import { CardTags } from '../board/card-tags';
import { COLUMN_NAMES } from '../board/column-names';
import { CardEditor } from '../editor/card-editor';
import { Drafts } from '../editor/drafts';
import { LoadError } from '../network/load-error';
import { Icon } from '../ui/icon';
import { Archive } from './archive';

@Component({
  selector: 'app-card-page',
  imports: [CardEditor, CardTags, Icon, LoadError, RouterLink],
  templateUrl: './card-page.html',
  styleUrl: './card-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CardPage {
  protected readonly board = inject(Board);
  protected readonly drafts = inject(Drafts);
  protected readonly names = COLUMN_NAMES;

  /** From the route. */
  readonly id = input.required<string>();

  protected readonly request = inject(Archive).card.resource(() => [this.id()]);
  /** Read from the collection, so that a card which a list has brought shows before the answer. */
  protected readonly card = computed(() => this.board.cards.get(this.id()));
  protected readonly isEditing = signal(false);

  constructor() {
    // In another account, this id means another card or none.
    const router = inject(Router);
    inject(IocStore)
      .mutations$.pipe(
        filter(({ type }) => type === 'ioc.reset'),
        takeUntilDestroyed(),
      )
      .subscribe(() => void router.navigateByUrl('/archive', { replaceUrl: true }));
  }
}
