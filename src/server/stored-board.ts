import { ArchiveFilter, ArchivePage, PAGE_SIZE } from '../contract/archive';
import { Card, CardFields, indexFor, LIMITS, Place } from '../contract/card';
import { HttpError } from './http-error';
import { matches } from './matches';
import { Seed } from './seed/seeds';

/** One account's cards, in memory. */
export class StoredBoard {
  /** Those on the board, in order. */
  readonly cards: Card[];
  /** Every finished card, on the board or off it, with a number that rises as they finish. */
  private readonly finished = new Map<Card, number>();
  private lastNumber = 0;

  constructor(seed: Seed) {
    const { cards, past } = structuredClone(seed);
    this.cards = [...cards];
    for (const card of [...past, ...cards]) this.file(card);
  }

  get(id: string): Card {
    return found(this.all().find((card) => card.id === id));
  }

  search(query: string): string[] {
    return this.cards.filter((card) => matches(card, query)).map((card) => card.id);
  }

  /** Pages go by number and not by offset, so a card that finishes meanwhile shifts none. */
  archive({ q, priority }: ArchiveFilter, before = Infinity): ArchivePage {
    const all = [...this.finished]
      .filter(([card]) => (!priority || card.priority === priority) && matches(card, q))
      .reverse();
    const rest = all.filter(([, number]) => number < before);
    return {
      cards: rest.slice(0, PAGE_SIZE).map(([card]) => card),
      total: all.length,
      next: rest.length > PAGE_SIZE ? rest[PAGE_SIZE - 1][1] : null,
    };
  }

  add(card: Card): Card {
    if (this.all().some(({ id }) => id === card.id)) {
      throw new HttpError(409, 'A card with that id already exists.');
    }
    if (this.cards.length >= LIMITS.cards) {
      throw new HttpError(409, `A board holds at most ${LIMITS.cards} cards.`);
    }
    this.cards.push(card);
    this.file(card);
    return card;
  }

  edit(id: string, fields: CardFields): Card {
    return Object.assign(this.get(id), fields);
  }

  move(id: string, place: Place): Card {
    const card = this.takeOffBoard(id);
    card.column = place.column;
    this.cards.splice(indexFor(this.cards, id, place), 0, card);
    this.file(card);
    return card;
  }

  remove(id: string): Card {
    const card = this.takeOffBoard(id);
    this.finished.delete(card);
    return card;
  }

  private all(): Card[] {
    return [...this.cards, ...this.finished.keys()];
  }

  private takeOffBoard(id: string): Card {
    const card = found(this.cards.find((candidate) => candidate.id === id));
    this.cards.splice(this.cards.indexOf(card), 1);
    return card;
  }

  /** Puts a card into the archive or takes it out, as its column says. */
  private file(card: Card): void {
    if (card.column !== 'done') this.finished.delete(card);
    else if (!this.finished.has(card)) this.finished.set(card, ++this.lastNumber);
  }
}

function found(card: Card | undefined): Card {
  if (!card) throw new HttpError(404, 'The server has no such card.');
  return card;
}
