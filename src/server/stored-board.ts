import { Card, CardFields, indexFor, LIMITS, Place } from '../contract/card';
import { HttpError } from './http-error';
import { SEED } from './seed';

/** One visitor's cards, in memory. */
export class StoredBoard {
  readonly cards: Card[] = structuredClone(SEED);

  search(query: string): string[] {
    const words = fold(query).split(/\s+/);
    return this.cards
      .filter(({ title, notes, steps }) => {
        const text = fold([title, notes, ...steps.map((step) => step.text)].join(' '));
        return words.every((word) => text.includes(word));
      })
      .map((card) => card.id);
  }

  add(card: Card): Card {
    if (this.cards.some(({ id }) => id === card.id)) {
      throw new HttpError(409, 'A card with that id already exists.');
    }
    if (this.cards.length >= LIMITS.cards) {
      throw new HttpError(409, `A board holds at most ${LIMITS.cards} cards.`);
    }
    this.cards.push(card);
    return card;
  }

  edit(id: string, fields: CardFields): Card {
    return Object.assign(this.find(id), fields);
  }

  move(id: string, place: Place): Card {
    const card = this.remove(id);
    card.column = place.column;
    this.cards.splice(indexFor(this.cards, id, place), 0, card);
    return card;
  }

  remove(id: string): Card {
    const card = this.find(id);
    this.cards.splice(this.cards.indexOf(card), 1);
    return card;
  }

  private find(id: string): Card {
    const card = this.cards.find((candidate) => candidate.id === id);
    if (!card) throw new HttpError(404, 'The server has no such card.');
    return card;
  }
}

/** Drops case and accents, so that "cafe" finds "Café". */
function fold(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}
