/** All the values of one query parameter. None means that it is not in the URL. */
export type Texts = readonly string[];

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function sameTexts(a: Texts, b: Texts): boolean {
  return a.length === b.length && a.every((text, i) => text === b[i]);
}

function isScalar(value: unknown): boolean {
  return ['string', 'number', 'boolean'].includes(typeof value);
}

export function fitsInUrl(fallback: unknown): boolean {
  return Array.isArray(fallback)
    ? fallback.every(isScalar)
    : fallback == null || isScalar(fallback);
}

/** `fallback` is the key's default, which stays out of the URL. */
export function encode(value: unknown, fallback: unknown): Texts {
  const texts = toTexts(value);
  if (sameTexts(texts, toTexts(fallback))) return [];
  // No parameter would mean the default, so an empty list is one empty text; `['']` is then two.
  return Array.isArray(value) && isBlankAmongItems(texts, fallback) ? [...texts, ''] : texts;
}

/** Reads texts as the type of `fallback`, or gives `fallback` if they do not fit it. */
export function decode(texts: Texts, fallback: unknown): unknown {
  if (!texts.length) return fallback;
  if (!Array.isArray(fallback)) return parse(texts[0], fallback) ?? fallback;
  const items = isBlankAmongItems(texts, fallback) ? texts.slice(1) : texts;
  const values = items.map((text) => parse(text, fallback[0]));
  return values.includes(undefined) ? fallback : values;
}

function isBlankAmongItems(texts: Texts, fallback: unknown): boolean {
  return toTexts(fallback).length > 0 && texts.every((text) => text === '');
}

function toTexts(value: unknown): Texts {
  // Half of a surrogate pair cannot be put in a URL at all.
  return [value ?? []].flat().map((item) => String(item).replace(/\p{Surrogate}/gu, '\uFFFD'));
}

function parse(text: string, model: unknown): unknown {
  if (typeof model === 'number') {
    return DECIMAL.test(text) && Number.isFinite(+text) ? Number(text) : undefined;
  }
  if (typeof model === 'boolean') return text === 'true' || (text === 'false' ? false : undefined);
  return text;
}
