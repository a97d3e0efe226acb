import { ChangeDetectionStrategy, Component, computed, inject, input, output } from '@angular/core';
import { Card, Column, COLUMNS } from '../../contract/card';
import { Icon } from '../ui/icon';
import { Board } from './board';
import { CardTags } from './card-tags';
import { COLUMN_NAMES } from './column-names';

@Component({
  selector: 'app-card-tile',
  imports: [CardTags, Icon],
  templateUrl: './card-tile.html',
  styleUrl: './card-tile.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[attr.data-focus-fallback]': `card().id + ':title'` },
})
export class CardTile {
  protected readonly board = inject(Board);

  readonly card = input.required<Card>();
  readonly edit = output();
  /** One place up (-1) or down (1). */
  readonly reorder = output<number>();

  protected readonly names = COLUMN_NAMES;
  protected readonly previous = computed(() => this.neighbour(-1));
  protected readonly next = computed(() => this.neighbour(1));

  protected moveTo(column: Column | undefined): void {
    if (column) void this.board.move(this.card(), { column, before: null });
  }

  private neighbour(offset: number): Column | undefined {
    return COLUMNS[COLUMNS.indexOf(this.card().column) + offset];
  }
}
