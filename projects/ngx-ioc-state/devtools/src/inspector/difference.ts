import { ɵisContainer } from 'ngx-ioc-state';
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
    const [old, fresh] = unshared(a, b);
    for (const key of new Set([...old.keys(), ...fresh.keys()])) {
      if (found.length >= limit) break;
      const place =
        kindOf(a) === 'object'
          ? `${path && `${path}.`}${labelOf(key)}`
          : `${path}[${labelOf(key)}]`;
      if (!old.has(key)) found.push({ path: place, after: preview(fresh.get(key)) });
      else if (!fresh.has(key)) found.push({ path: place, before: preview(old.get(key)) });
      else visit(old.get(key), fresh.get(key), place, depth + 1);
    }
    if (found.length === count) equal.set(a, b);
  };
  visit(before, after, '', 0);
  return found;
}

function kindOf(value: object): string {
  if (value instanceof Map) return 'map';
  return Array.isArray(value) || value instanceof Set ? 'list' : 'object';
}

/** The entries of both, less the ends that two lists share: removing one row is one difference. */
function unshared(a: object, b: object): Map<unknown, unknown>[] {
  const [old, fresh] = [entriesOf(a, Infinity), entriesOf(b, Infinity)];
  let start = 0;
  if (kindOf(a) === 'list') {
    const overlaps = (): boolean => start < Math.min(old.length, fresh.length);
    while (overlaps() && Object.is(old[start][1], fresh[start][1])) start++;
    while (overlaps() && Object.is(old.at(-1)![1], fresh.at(-1)![1])) {
      old.pop();
      fresh.pop();
    }
  }
  return [new Map(old.slice(start)), new Map(fresh.slice(start))];
}
