import { CardFields } from '../../contract/card';

/** The editable part of a card. */
export function fieldsOf({ title, notes, priority, steps }: CardFields): CardFields {
  return { title, notes, priority, steps };
}

/** The fields as they are sent: trimmed, and without empty steps. */
export function tidy({ title, notes, priority, steps }: CardFields): CardFields {
  return {
    title: title.trim(),
    notes: notes.trim(),
    priority,
    steps: steps.map(({ text, done }) => ({ text: text.trim(), done })).filter(({ text }) => text),
  };
}

export function sameFields(a: CardFields, b: CardFields): boolean {
  return JSON.stringify(tidy(a)) === JSON.stringify(tidy(b));
}
