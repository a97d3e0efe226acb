import { CdkDrag, CdkDragDrop, CdkDropList } from '@angular/cdk/drag-drop';
import { ChangeDetectionStrategy, Component, computed, inject, input, output } from '@angular/core';
import { Card, Column, LIMITS } from '../../contract/card';
import { Filter } from '../filter/filter';
import { Icon } from '../ui/icon';
import { Board } from './board';
import { BoardView } from './board-view';
import { CardTile } from './card-tile';
import { COLUMN_NAMES } from './column-names';

@Component({
  selector: 'app-board-column',
  imports: [CardTile, CdkDrag, CdkDropList, Icon],
  templateUrl: './board-column.html',
  styleUrl: './board-column.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BoardColumn {
  private readonly board = inject(Board);
  private readonly filter = inject(Filter);
  private readonly view = inject(BoardView);

  readonly column = input.required<Column>();
  readonly edit = output<Card>();

  protected readonly maxTitle = LIMITS.title;
  protected readonly name = computed(() => COLUMN_NAMES[this.column()]);
  protected readonly cards = computed(() =>
    this.view.cards().filter((card) => card.column === this.column()),
  );
  protected readonly shown = computed(() => this.cards().filter((card) => this.view.shows(card)));

  protected add(event: Event, input: HTMLInputElement): void {
    event.preventDefault();
    const title = input.value.trim();
    if (!title) return;
    input.value = '';
    // The id is made here and not in the mutation, which a rollback may run again.
    const id = crypto.randomUUID();
    const column = this.column();
    // With another priority, the filter would hide the card as it is added.
    const priority = this.filter.knownPriority() ?? 'normal';
    void this.board.add({ id, column, title, notes: '', priority, steps: [] });
  }

  protected drop({ item, currentIndex }: CdkDragDrop<unknown, unknown, Card>): void {
    this.place(item.data, currentIndex);
  }

  /** Puts a card at a position among those that the filter shows. */
  protected place(card: Card, index: number): void {
    if (index < 0 || this.shown()[index]?.id === card.id) return;
    const others = this.shown().filter(({ id }) => id !== card.id);
    if (index > others.length) return;
    void this.board.move(card, { column: this.column(), before: others[index]?.id ?? null });
  }
}
