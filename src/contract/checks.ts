/** Data from outside that is not what it should be. The message is fit to show to a person. */
export class InvalidData extends Error {}

export function asObject(value: unknown, name: string): Record<string, unknown> {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return { ...value };
  throw new InvalidData(`${name} must be an object.`);
}

export function asList(value: unknown, name: string, max = Infinity): unknown[] {
  if (!Array.isArray(value)) throw new InvalidData(`${name} must be a list.`);
  if (value.length > max) throw new InvalidData(`${name} can have at most ${max} items.`);
  return value;
}

export function asText(value: unknown, name: string, max = Infinity): string {
  if (typeof value !== 'string') throw new InvalidData(`${name} must be text.`);
  if (value.length > max) throw new InvalidData(`${name} can have at most ${max} characters.`);
  return value;
}

export function asBoolean(value: unknown, name: string): boolean {
  if (typeof value === 'boolean') return value;
  throw new InvalidData(`${name} must be true or false.`);
}

export function asOneOf<T>(value: unknown, name: string, options: readonly T[]): T {
  const match = options.find((option) => option === value);
  if (match !== undefined) return match;
  throw new InvalidData(`${name} must be one of: ${options.join(', ')}.`);
}
