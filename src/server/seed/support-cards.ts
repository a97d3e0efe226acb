import { Card } from '../../contract/card';

/** What the support team's board starts with. */
export const SUPPORT_CARDS: Card[] = [
  {
    id: 'refunds',
    column: 'todo',
    title: 'Answer the refund requests',
    notes: 'Twelve are waiting, the oldest since Monday.',
    priority: 'high',
    steps: [
      { text: 'Sort them by age', done: true },
      { text: 'Reply to each', done: false },
    ],
  },
  {
    id: 'holiday-rota',
    column: 'todo',
    title: 'Plan the holiday rota',
    notes: '',
    priority: 'normal',
    steps: [],
  },
  // The design team has a card with this id too: ids are unique only within an account.
  {
    id: 'release-notes',
    column: 'todo',
    title: 'Brief the team on the release',
    notes: 'Expect questions about offline mode.',
    priority: 'low',
    steps: [],
  },
  {
    id: 'reset-emails',
    column: 'doing',
    title: 'Trace the missing password emails',
    notes: 'They reach some inboxes an hour late.',
    priority: 'high',
    steps: [],
  },
  {
    id: 'status-page',
    column: 'done',
    title: 'Link to the status page',
    notes: 'It is in the footer of every reply.',
    priority: 'normal',
    steps: [],
  },
];
