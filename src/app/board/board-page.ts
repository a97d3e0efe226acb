import { CdkDropListGroup } from '@angular/cdk/drag-drop';
import { ChangeDetectionStrategy, Component, computed, inject, linkedSignal } from '@angular/core';
import { Card, COLUMNS } from '../../contract/card';
import { Account } from '../account/account';
import { ActivityFeed } from '../activity/activity-feed';
import { CardEditor } from '../editor/card-editor';
import { Drafts } from '../editor/drafts';
import { FilterBar } from '../filter/filter-bar';
import { LoadError } from '../network/load-error';
import { NetworkPanel } from '../network/network-panel';
import { Settings } from '../settings/settings';
import { KeepFocus } from '../ui/keep-focus';
import { Board } from './board';
import { BoardColumn } from './board-column';
import { BoardView } from './board-view';

@Component({
  selector: 'app-board-page',
  imports: [
    ActivityFeed,
    BoardColumn,
    CardEditor,
    CdkDropListGroup,
    FilterBar,
    KeepFocus,
    LoadError,
    NetworkPanel,
  ],
  providers: [BoardView],
  templateUrl: './board-page.html',
  styleUrl: './board-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BoardPage {
  protected readonly board = inject(Board);
  protected readonly view = inject(BoardView);
  protected readonly drafts = inject(Drafts);
  protected readonly settings = inject(Settings);
  protected readonly columns = COLUMNS;

  /** A reset does not reach a component's own signals, so this one follows the account. */
  protected readonly opened = linkedSignal<unknown, Card | null>({
    source: inject(Account).id,
    computation: () => null,
  });
  /** A rollback may remove the card meanwhile; the dialog then stays, with the card as it was. */
  protected readonly editing = computed(() => {
    const card = this.opened();
    return card && (this.board.cards.get(card.id) ?? card);
  });
}
