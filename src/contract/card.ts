export const COLUMNS = ['todo', 'doing', 'done'] as const;
export const PRIORITIES = ['low', 'normal', 'high'] as const;
export const LIMITS = { title: 120, notes: 2000, step: 120, steps: 20, cards: 200, query: 200 };

export type Column = (typeof COLUMNS)[number];
export type Priority = (typeof PRIORITIES)[number];

export interface Step {
  text: string;
  done: boolean;
}

/** The part of a card that the editor changes. */
export interface CardFields {
  title: string;
  notes: string;
  priority: Priority;
  steps: Step[];
}

export interface Card extends CardFields {
  id: string;
  column: Column;
}

/** A neighbour rather than an index, so that it still makes sense after another move is undone. */
export interface Place {
  column: Column;
  /** The card to go in front of. With `null`, or a card that has gone, the end of the column. */
  before: string | null;
}

/** Where a card belongs in the array of all cards, counted without the card itself. */
export function indexFor(cards: readonly Card[], id: string, place: Place): number {
  const others = cards.filter((card) => card.id !== id);
  const index = others.findIndex(
    (card) => card.id === place.before && card.column === place.column,
  );
  return index < 0 ? others.length : index;
}
