import { inject, Injectable } from '@angular/core';
import { action, ActionRun, InvokeOrder, IocService, Mutation } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { Card, CardFields, indexFor, Place } from '../../contract/card';
import { Failure, Failures } from '../failures/failures';
import { reasonFor } from '../network/reason-for';
import { CardsApi, Saved } from './cards-api';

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

  readonly add = action(this, 'board.add', (run, card: Card) => {
    run.optimistic(() => this.added(card));
    return this.confirm(run, this.api.add(card), {
      text: `Could not add “${card.title}”.`,
      call: { type: 'board.add', payload: card },
    });
  });

  readonly edit = action(this, 'board.edit', (run, id: string, fields: CardFields) => {
    run.optimistic(() => this.edited(id, fields));
    return this.confirm(run, this.api.edit(id, fields), {
      text: `Could not save “${fields.title}”.`,
      call: { type: 'board.edit', payload: [id, fields] },
    });
  });

  readonly move = action(this, 'board.move', (run, card: Card, place: Place) => {
    run.optimistic(() => this.moved(card, place));
    return this.confirm(run, this.api.move(card.id, place), {
      text: `Could not move “${card.title}”.`,
      call: { type: 'board.move', payload: [card, place] },
    });
  });

  readonly remove = action(this, 'board.remove', (run, card: Card) => {
    run.optimistic(() => this.removed(card));
    return this.confirm(run, this.api.remove(card.id), {
      text: `Could not delete “${card.title}”.`,
      call: { type: 'board.remove', payload: card },
    });
  });

  constructor() {
    super('board', { cards: [], loaded: false });
  }

  /** After a server render the cards came with the page, and there is nothing to fetch. */
  start(): unknown {
    return this.loaded() ? undefined : this.load();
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

  /** Waits for the server. A refusal is reported, then thrown on so that the run rolls back. */
  private async confirm(
    run: ActionRun,
    request: Saved,
    failure: Pick<Failure, 'text' | 'call'>,
  ): Promise<Card> {
    try {
      return await run.call(request);
    } catch (error) {
      this.failures.report({ ...failure, id: crypto.randomUUID(), reason: reasonFor(error) });
      throw error;
    }
  }
}
