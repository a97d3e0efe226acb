import { ɵequal } from 'ngx-ioc-state';

/** All the values of one query parameter. None means that it is not in the URL. */
export type Texts = readonly string[];

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const TRUE = /^(true|1|yes|on)$/i;
const FALSE = /^(false|0|no|off)$/i;

export function sameTexts(a: Texts, b: Texts): boolean {
  return ɵequal(a, b);
}

function isScalar(value: unknown): boolean {
  return ['string', 'number', 'boolean'].includes(typeof value);
}

export function fitsInUrl(fallback: unknown): boolean {
  return Array.isArray(fallback)
    ? fallback.every(isScalar)
    : fallback == null || isScalar(fallback);
}

export function serialize(value: unknown): string[] {
  const texts = [value ?? []].flat().map(String);
  // No parameter would mean the default, so an empty list is one empty text; `['']` is then two.
  return Array.isArray(value) && areBlank(texts) ? [...texts, ''] : texts;
}

/** Reads texts as the type of `fallback`. Gives `undefined` if they do not clearly fit it. */
export function parse(texts: Texts, fallback: unknown): unknown {
  const isList = Array.isArray(fallback);
  const items = isList && areBlank(texts) ? texts.slice(1) : texts;
  const values = items.map((text) => parseOne(text, isList ? fallback[0] : fallback));
  if (values.includes(undefined)) return undefined;
  if (isList) return values;
  return new Set(values).size > 1 ? undefined : values[0];
}

function areBlank(texts: Texts): boolean {
  return texts.every((text) => text === '');
}

function parseOne(text: string, model: unknown): unknown {
  // A plus that was typed into a URL arrives as a space.
  const word = text.trim().replace(/e /i, 'e+');
  if (typeof model === 'boolean') return TRUE.test(word) || (FALSE.test(word) ? false : undefined);
  if (typeof model !== 'number') return text;
  const number = Number(word);
  // A long id would turn into its neighbour.
  const isRounded = /^-?\d+$/.test(word) && !Number.isSafeInteger(number) && `${number}` !== word;
  return DECIMAL.test(word) && Number.isFinite(number) && !isRounded ? number : undefined;
}
