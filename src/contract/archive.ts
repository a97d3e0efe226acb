import { Card, Priority } from './card';

export const PAGE_SIZE = 25;

export interface ArchiveFilter {
  q: string;
  priority?: Priority;
}

/** Finished cards, the latest first. */
export interface ArchivePage {
  cards: Card[];
  /** How many match the filter, on all pages. */
  total: number;
  /** What to send as `before` for the next page, or `null` on the last. */
  next: number | null;
}
