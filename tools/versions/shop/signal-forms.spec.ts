// Angular 20 has no Signal Forms.
import { Injectable, linkedSignal, WritableSignal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { form } from '@angular/forms/signals';
import { field, IocService } from 'ngx-ioc-state';

interface Card {
  rows: { text: string }[];
}

const [A, B] = [{ text: 'A' }, { text: 'B' }];

@Injectable({ providedIn: 'root' })
class Cards extends IocService<{ card: Card }> {
  constructor() {
    super('cards', { card: { rows: [A] } });
  }

  readonly card = field(this, 'card');

  save(card: Card) {
    this.mutate({ card });
  }
}

const formOf = (model: WritableSignal<Card>) => TestBed.runInInjectionContext(() => form(model));

describe('Signal Forms', () => {
  it('tell apart rows with no id, over a field', () => {
    const cards = TestBed.inject(Cards);
    const card = formOf(cards.card);
    for (const rows of [[A], [B], [A, B]]) {
      cards.save({ rows });
      expect(Array.from(card.rows, (row) => row().value().text)).toEqual(rows.map((r) => r.text));
    }
    card.rows[1].text().value.set('B!');
    expect(cards.state().card.rows).toEqual([{ text: 'A' }, { text: 'B!' }]);
  });

  it('edit a copy of frozen state, and go on after saving it', () => {
    const cards = TestBed.inject(Cards);
    const model = linkedSignal(() => cards.state().card);
    const row = formOf(model).rows[0];
    row.text().value.set('saved');
    cards.save(model());
    row.text().value.set('unsaved');
    expect([cards.state().card.rows[0].text, model().rows[0].text]).toEqual(['saved', 'unsaved']);
  });
});
