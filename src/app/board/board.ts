import { inject, Injectable } from '@angular/core';
import { action, ActionResult, InvokeOrder, IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { Card, CardFields, indexFor, Place } from '../../contract/card';
import { Failure, Failures } from '../failures/failures';
import { reasonFor } from '../network/reason-for';
import { CardsApi } from './cards-api';

export interface BoardState {
  cards: Card[];
  loaded: boolean;
}

/** The cards. Each change shows at once, and is taken back if the server refuses it. */
@InvokeOrder(1)
@Injectable({ providedIn: 'root' })
export class Board extends IocService<BoardState> {
  private readonly api = inject(CardsApi);
  private readonly failures = inject(Failures);

  readonly cards = collection(this, 'cards');
  readonly loaded = this.signal('loaded');
  readonly doneCount = this.signal((s) => s.cards.filter((card) => card.column === 'done').length);
  readonly isSaving = this.api.isSaving;

  readonly load = action(
    this,
    'board.load',
    async (run) => {
      const cards = await run.call(this.api.list());
      run.receive(() => this.received(cards));
    },
    { concurrency: 'latest' },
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
    super('board', { cards: [], loaded: false });
  }

  /** After a server render the cards came with the page, and there is nothing to fetch. */
  @OnMutation('account.enter')
  start(): unknown {
    return this.loaded() || this.load.isLoading() ? undefined : this.load();
  }

  @Mutation() private received(cards: Card[]): void {
    this.cards.set(cards);
    this.draft.loaded = true;
  }

  @Mutation() private added(card: Card): void {
    this.cards.upsert(card);
  }

  @Mutation() private edited(id: string, fields: CardFields): void {
    this.cards.update(id, fields);
  }

  @Mutation() private moved({ id }: Card, place: Place): void {
    this.cards.update(id, { column: place.column });
    this.cards.move(id, indexFor(this.state().cards, id, place));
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
