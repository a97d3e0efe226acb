import { ɵisContainer } from 'ngx-ioc-state';
import { matchRows } from './match-rows';
import { entriesOf, labelOf, preview } from './preview';

const MAX_DEPTH = 12;

/** One place that differs. An addition has no `before`, and a removal no `after`. */
export interface Difference {
  readonly path: string;
  readonly before?: string;
  readonly after?: string;
}

/** The first `limit` places where two values differ. Parts that they share are not walked. */
export function differences(before: unknown, after: unknown, limit: number): Difference[] {
  const found: Difference[] = [];
  /** Copies that turned out equal, so that each pair is walked once however often it occurs. */
  const equal = new Map<unknown, unknown>();

  const visit = (a: unknown, b: unknown, path: string, depth: number): void => {
    if (Object.is(a, b)) return;
    if (depth > MAX_DEPTH || !ɵisContainer(a) || !ɵisContainer(b) || kindOf(a) !== kindOf(b)) {
      return void found.push({ path, before: preview(a), after: preview(b) });
    }
    if (equal.get(a) === b) return;

    const count = found.length;
    (kindOf(a) === 'list' ? visitRows : visitKeys)(a, b, path, depth + 1);
    if (found.length === count) equal.set(a, b);
  };

  const visitKeys = (a: object, b: object, path: string, depth: number): void => {
    const [old, fresh] = [a, b].map((value) => new Map(entriesOf(value, Infinity)));
    for (const key of new Set([...old.keys(), ...fresh.keys()])) {
      if (found.length >= limit) break;
      const label = labelOf(key);
      const place = a instanceof Map ? `${path}[${label}]` : `${path && `${path}.`}${label}`;
      if (!old.has(key)) found.push({ path: place, after: preview(fresh.get(key)) });
      else if (!fresh.has(key)) found.push({ path: place, before: preview(old.get(key)) });
      else visit(old.get(key), fresh.get(key), place, depth);
    }
  };

  const visitRows = (a: object, b: object, path: string, depth: number): void => {
    const [old, fresh] = [a, b].map((list) => entriesOf(list, Infinity).map(([, row]) => row));
    for (const { from, to, moved } of matchRows(old, fresh)) {
      if (found.length >= limit) break;
      const place = `${path}[${to ?? from}]`;
      if (moved) found.push({ path: place, before: `index ${from}`, after: `index ${to}` });
      if (from === undefined) found.push({ path: place, after: preview(fresh[to!]) });
      else if (to === undefined) found.push({ path: place, before: preview(old[from]) });
      else visit(old[from], fresh[to], place, depth);
    }
  };

  visit(before, after, '', 0);
  return found.slice(0, limit);
}

function kindOf(value: object): string {
  if (value instanceof Map) return 'map';
  return Array.isArray(value) || value instanceof Set ? 'list' : 'object';
}
