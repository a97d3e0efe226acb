import { inject, Injectable } from '@angular/core';
import { IocService, onMutation } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { indexedDb, persist } from 'ngx-ioc-state/persist';
import { Card, CardFields } from '../../contract/card';
import { asList, asObject } from '../../contract/checks';
import { parseDraftFields, parseId } from '../../contract/parse-card';
import { Account } from '../account/account';
import { Board } from '../board/board';
import { sameFields } from './card-fields';

export interface DraftsState {
  cards: { id: string; fields: CardFields }[];
}

/** Edits that the server has not accepted yet. They outlast the dialog, a reload and a failed save. */
@Injectable({ providedIn: 'root' })
export class Drafts extends IocService<DraftsState> {
  private readonly account = inject(Account);
  private readonly cards = collection(this, 'cards');

  readonly count = this.signal((s) => s.cards.length);
  readonly saved = persist(this, {
    storage: indexedDb(),
    key: () => (this.account.id() ? `drafts:${this.account.id()}` : undefined),
    // They wait in storage for the account's return.
    onReset: 'keep',
    validate: parseDrafts,
  });

  constructor() {
    super('drafts', { cards: [] });
    const board = inject(Board);
    onMutation(board, 'edit', (card) => {
      // The card may have been edited again while the save was on its way.
      if (!this.unsent(card)) this.discard(card.id);
    });
    onMutation(board, 'remove', (card) => this.discard(card.id));
  }

  /** The card's draft, if it says something that the card does not. */
  unsent(card: Card): CardFields | undefined {
    const fields = this.cards.get(card.id)?.fields;
    return fields && !sameFields(fields, card) ? fields : undefined;
  }

  keep(card: Card, fields: CardFields): void {
    if (sameFields(fields, card)) this.discard(card.id);
    else this.cards.upsert({ id: card.id, fields });
  }

  discard(id: string): void {
    this.cards.remove(id);
  }
}

function parseDrafts(stored: unknown): DraftsState {
  const drafts = asList(asObject(stored, 'drafts')['cards'], 'cards').map((draft) => {
    const { id, fields } = asObject(draft, 'A draft');
    return { id: parseId(id, 'id'), fields: parseDraftFields(fields) };
  });
  return { cards: drafts };
}
