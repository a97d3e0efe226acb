import { inject, Injectable } from '@angular/core';
import { action, ActionResult, IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { query } from 'ngx-ioc-state/query';
import { Card, CardFields, indexFor, Place } from '../../contract/card';
import { Failure, Failures } from '../failures/failures';
import { typingPause } from '../filter/typing-pause';
import { reasonFor } from '../network/reason-for';
import { CardsApi } from './cards-api';

export interface BoardState {
  /** Every card that a query has brought, also for the archive. `list` says which are on the board. */
  cards: Card[];
}

/** The cards. Each change shows at once, and is taken back if the server refuses it. */
@Injectable({ providedIn: 'root' })
export class Board extends IocService<BoardState> {
  private readonly api = inject(CardsApi);
  private readonly failures = inject(Failures);

  readonly cards = collection(this, 'cards');
  readonly isSaving = this.api.isSaving;

  // These two do not retry, so that the failures which the network panel asks for can be seen.
  readonly list = query(this, 'board.list', () => this.api.list(), {
    into: this.cards,
    retries: 0,
  });

  readonly search = query(
    this,
    'board.search',
    async (run, text: string) => {
      await run.call(typingPause());
      return run.call(this.api.search(text));
    },
    { retries: 0 },
  );

  readonly add = action(this, 'board.add', (run, card: Card) => run.call(this.api.add(card)), {
    optimistic: (card) => this.added(card),
    onSettled: (result, [card]) =>
      this.report(result, `Could not add “${card.title}”.`, { type: 'board.add', payload: card }),
  });

  readonly edit = action(
    this,
    'board.edit',
    (run, id: string, fields: CardFields) => run.call(this.api.edit(id, fields)),
    {
      optimistic: (id, fields) => this.edited(id, fields),
      onSettled: (result, payload) =>
        this.report(result, `Could not save “${payload[1].title}”.`, {
          type: 'board.edit',
          payload,
        }),
    },
  );

  readonly move = action(
    this,
    'board.move',
    (run, card: Card, place: Place) => run.call(this.api.move(card.id, place)),
    {
      optimistic: (card, place) => this.moved(card, place),
      onSettled: (result, payload) =>
        this.report(result, `Could not move “${payload[0].title}”.`, {
          type: 'board.move',
          payload,
        }),
    },
  );

  readonly remove = action(
    this,
    'board.remove',
    (run, card: Card) => run.call(this.api.remove(card.id)),
    {
      optimistic: (card) => this.removed(card),
      onSettled: (result, [card]) =>
        this.report(result, `Could not delete “${card.title}”.`, {
          type: 'board.remove',
          payload: card,
        }),
    },
  );

  constructor() {
    super('board', { cards: [] });
  }

  @OnMutation(['board.add success', 'board.edit success'])
  private searchAgain(): void {
    this.search.invalidate();
  }

  @Mutation() private added(card: Card): void {
    this.list.update((cards) => cards.push(card));
  }

  @Mutation() private edited(id: string, fields: CardFields): void {
    this.cards.update(id, fields);
  }

  @Mutation() private moved({ id }: Card, place: Place): void {
    this.cards.update(id, { column: place.column });
    this.list.update((cards) => {
      const from = cards.findIndex((card) => card.id === id);
      if (from >= 0) cards.splice(indexFor(cards, id, place), 0, ...cards.splice(from, 1));
    });
  }

  @Mutation() private removed({ id }: Card): void {
    this.cards.remove(id);
  }

  /** A run that a switch of account cancels is no failure, so the next account hears nothing. */
  private report(result: ActionResult<Card>, text: string, call: Failure['call']): void {
    if (result.status !== 'error') return;
    this.failures.report({ id: crypto.randomUUID(), text, reason: reasonFor(result.error), call });
  }
}
