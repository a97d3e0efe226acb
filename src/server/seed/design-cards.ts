import { Card } from '../../contract/card';

/** What the design team's board starts with. */
export const DESIGN_CARDS: Card[] = [
  {
    id: 'checkout',
    column: 'todo',
    title: 'Fix rounding at checkout',
    notes: 'Three items at 9.99 with a coupon come out one cent short.',
    priority: 'high',
    steps: [
      { text: 'Reproduce it in a test', done: true },
      { text: 'Keep prices in whole cents', done: false },
      { text: 'Check past invoices', done: false },
    ],
  },
  {
    id: 'release-notes',
    column: 'todo',
    title: 'Write the release notes',
    notes: 'Lead with offline mode, and keep it to one page.',
    priority: 'normal',
    steps: [],
  },
  {
    id: 'empty-states',
    column: 'todo',
    title: 'Draw the empty states',
    notes: '',
    priority: 'low',
    steps: [],
  },
  {
    id: 'translations',
    column: 'todo',
    title: 'Translate the welcome tour',
    notes: 'Français, Español and Português come first.',
    priority: 'normal',
    steps: [],
  },
  {
    id: 'offline',
    column: 'doing',
    title: 'Ship offline mode',
    notes: 'Queue changes on the device and send them when the connection returns.',
    priority: 'high',
    steps: [
      { text: 'Cache the app shell', done: true },
      { text: 'Queue the writes', done: true },
      { text: 'Show what is waiting', done: true },
      { text: 'Try it in a tunnel', done: false },
    ],
  },
  {
    id: 'photos',
    column: 'doing',
    title: 'Shrink the product photos',
    notes: 'The home page weighs 4 MB on a phone.',
    priority: 'normal',
    steps: [],
  },
  {
    id: 'dark-theme',
    column: 'done',
    title: 'Add a dark theme',
    notes: 'It follows the system until someone picks one in Settings.',
    priority: 'normal',
    steps: [],
  },
  {
    id: 'keyboard',
    column: 'done',
    title: 'Reach every control by keyboard',
    notes: '',
    priority: 'high',
    steps: [
      { text: 'Visible focus', done: true },
      { text: 'Skip link', done: true },
    ],
  },
  {
    id: 'backups',
    column: 'done',
    title: 'Rehearse restoring a backup',
    notes: '',
    priority: 'low',
    steps: [],
  },
];
