import { computed, inject, Injectable } from '@angular/core';
import { Card } from '../../contract/card';
import { Filter } from '../filter/filter';
import { Board } from './board';

/** What the board's page reads. The page provides it, so its requests end when the visitor leaves. */
@Injectable()
export class BoardView {
  private readonly board = inject(Board);
  private readonly filter = inject(Filter);

  readonly list = this.board.list.resource();
  readonly matches = this.board.search.resource(
    () => (this.filter.text() ? [this.filter.text()] : undefined),
    { keepPrevious: true },
  );

  readonly cards = computed(() => this.list.value() ?? []);
  readonly doneCount = computed(() => this.cards().filter((card) => card.column === 'done').length);

  shows(card: Card): boolean {
    const priority = this.filter.knownPriority();
    const isFound = this.matches.value()?.includes(card.id) ?? true;
    return isFound && (!priority || card.priority === priority);
  }
}
