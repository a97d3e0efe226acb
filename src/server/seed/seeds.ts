import { AccountId } from '../../contract/account';
import { Card, PRIORITIES } from '../../contract/card';
import { DESIGN_CARDS } from './design-cards';
import { SUPPORT_CARDS } from './support-cards';

export interface Seed {
  cards: readonly Card[];
  /** Finished cards that have left the board, the earliest first. */
  past: readonly Card[];
}

/** What each account starts with, for a new visitor. */
export const SEEDS: Record<AccountId, Seed> = {
  design: {
    cards: DESIGN_CARDS,
    past: pastCards(
      'design',
      ['Sketch', 'Prototype', 'Review', 'Simplify', 'Restyle', 'Test', 'Polish', 'Document'],
      [
        'sign-up form',
        'pricing page',
        'shopping cart',
        'order history',
        'search results',
        'product gallery',
        'navigation bar',
        'address book',
        'receipt email',
        'gift cards',
        'wish list',
        'size guide',
        'store finder',
        'cookie notice',
        'error pages',
        'app icon',
        'date picker',
      ],
    ),
  },
  support: {
    cards: SUPPORT_CARDS,
    past: pastCards(
      'support',
      ['Draft', 'Check', 'Publish', 'Translate', 'Update'],
      [
        'returns policy',
        'delivery answers',
        'billing guide',
        'warranty terms',
        'outage notice',
        'chat greeting',
        'phone menu',
        'feedback survey',
        'escalation list',
        'privacy answers',
        'training notes',
      ],
    ),
  },
};

/** A card for each verb and subject. The two lengths share no factor, so no pair comes twice. */
function pastCards(account: AccountId, verbs: string[], subjects: string[]): Card[] {
  const notes = ['', 'Customers asked for this.', '', 'Went out with the weekly release.'];
  return Array.from({ length: verbs.length * subjects.length }, (_, index) => ({
    id: `${account}-${index + 1}`,
    column: 'done',
    title: `${verbs[index % verbs.length]} the ${subjects[index % subjects.length]}`,
    notes: notes[index % notes.length],
    priority: PRIORITIES[index % PRIORITIES.length],
    steps: ['Agree on the scope', 'Get a second opinion']
      .slice(0, index % 5)
      .map((text) => ({ text, done: true })),
  }));
}
