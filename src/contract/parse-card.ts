import { Card, CardFields, COLUMNS, LIMITS, Place, PRIORITIES, Step } from './card';
import { asBoolean, asList, asObject, asOneOf, asText, InvalidData } from './checks';

/** Fields that may still be unfinished: the title can be blank. */
export function parseDraftFields(value: unknown): CardFields {
  const { title, notes, priority, steps } = asObject(value, 'A card');
  return {
    title: asText(title, 'title', LIMITS.title),
    notes: asText(notes, 'notes', LIMITS.notes),
    priority: asOneOf(priority, 'priority', PRIORITIES),
    steps: asList(steps, 'steps', LIMITS.steps).map(parseStep),
  };
}

export function parseFields(value: unknown): CardFields {
  const fields = parseDraftFields(value);
  if (!fields.title.trim()) throw new InvalidData('title must not be blank.');
  return fields;
}

export function parseCard(value: unknown): Card {
  const { id, column } = asObject(value, 'A card');
  return {
    id: parseId(id, 'id'),
    column: asOneOf(column, 'column', COLUMNS),
    ...parseFields(value),
  };
}

export function parsePlace(value: unknown): Place {
  const { column, before = null } = asObject(value, 'A place');
  return {
    column: asOneOf(column, 'column', COLUMNS),
    before: before === null ? null : parseId(before, 'before'),
  };
}

export function parseId(value: unknown, name: string): string {
  if (typeof value === 'string' && /^[\w-]{1,64}$/.test(value)) return value;
  throw new InvalidData(`${name} must be 1 to 64 letters, digits, dashes or underscores.`);
}

function parseStep(value: unknown): Step {
  const { text, done } = asObject(value, 'A step');
  return { text: asText(text, 'text', LIMITS.step), done: asBoolean(done, 'done') };
}
