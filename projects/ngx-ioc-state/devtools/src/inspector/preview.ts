import { ɵchildOf, ɵisContainer, ɵisObject } from 'ngx-ioc-state';
import { sizeOf } from './size-of';
import { describeInstance } from '../describe';

const MAX_TEXT = 200;
const MAX_ITEMS = 5;

/** Stands for a value whose getter threw. */
const UNREADABLE = /* @__PURE__ */ Symbol('unreadable');

/** A container's first entries. A Set's are numbered. */
export function entriesOf(value: object, limit: number): [unknown, unknown][] {
  const entries: [unknown, unknown][] = [];
  if (value instanceof Map || value instanceof Set || Array.isArray(value)) {
    for (const item of value) {
      if (entries.length === limit) break;
      entries.push(value instanceof Map ? item : [entries.length, item]);
    }
    return entries;
  }
  return Object.keys(value)
    .slice(0, limit)
    .map((key) => [key, read(value, key)]);
}

/** One short line about any value. Containers open `depth` levels. */
export function preview(value: unknown, depth = 1): string {
  try {
    if (typeof value === 'string') return JSON.stringify(clip(value));
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function') return 'function';
    if (!ɵisObject(value)) return String(value);
    if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
    if (ɵisContainer(value)) return previewContainer(value, depth);
    const message = ɵchildOf(value, 'message');
    return describeInstance(value) + (typeof message === 'string' ? `: ${clip(message)}` : '');
  } catch {
    return String(UNREADABLE);
  }
}

export function labelOf(key: unknown): string {
  return typeof key === 'string' && key ? clip(key) : preview(key, 0);
}

function previewContainer(value: object, depth: number): string {
  const isList = Array.isArray(value) || value instanceof Set;
  const isObject = !isList && !(value instanceof Map);
  const size = sizeOf(value);
  const name = isObject ? '' : `${describeInstance(value)}(${size}) `;
  if (!depth && !isObject) return name.trim();

  const items = entriesOf(value, depth && MAX_ITEMS).map(
    ([key, item]) => (isList ? '' : `${labelOf(key)}: `) + preview(item, depth - 1),
  );
  if (size > items.length) items.push('…');
  return isList ? `${name}[${items.join(', ')}]` : `${name}{${items.join(', ')}}`;
}

function read(value: object, key: string): unknown {
  try {
    return ɵchildOf(value, key);
  } catch {
    return UNREADABLE;
  }
}

function clip(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}
