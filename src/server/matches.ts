import { Card } from '../contract/card';

/** Whether a card holds every word of a search. */
export function matches({ title, notes, steps }: Card, query: string): boolean {
  const text = fold([title, notes, ...steps.map((step) => step.text)].join(' '));
  return fold(query)
    .split(/\s+/)
    .every((word) => text.includes(word));
}

/** Drops case and accents, so that "cafe" finds "Café". */
function fold(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}
