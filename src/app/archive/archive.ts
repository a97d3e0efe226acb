import { inject, Injectable } from '@angular/core';
import { IocService, OnMutation } from 'ngx-ioc-state';
import { pagedQuery, query } from 'ngx-ioc-state/query';
import { ArchiveFilter } from '../../contract/archive';
import { Board } from '../board/board';
import { CardsApi } from '../board/cards-api';
import { typingPause } from '../filter/typing-pause';

/** Finished cards. Their rows go into the board's collection, so one edit shows on every page. */
@Injectable({ providedIn: 'root' })
export class Archive extends IocService<object> {
  private readonly api = inject(CardsApi);
  private readonly cards = inject(Board).cards;

  readonly pages = pagedQuery(
    this,
    'archive.pages',
    async (run, before: number | null, filter: ArchiveFilter) => {
      if (filter.q && before === null) await run.call(typingPause());
      return run.call(this.api.archive(filter, before));
    },
    { first: null, next: (page) => page.next, into: { cards: this.cards } },
  );

  readonly card = query(this, 'archive.card', (_run, id: string) => this.api.get(id), {
    into: this.cards,
  });

  constructor() {
    super('archive', {});
  }

  /** Only the server knows which lists a changed card now belongs to. */
  @OnMutation([
    'board.add success',
    'board.edit success',
    'board.move success',
    'board.remove success',
  ])
  private followCards(): void {
    this.pages.invalidate();
  }
}
