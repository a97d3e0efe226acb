import { childOf, isContainer, isKeyed, isObject } from '../draft/values';

/** Below this depth a value may well be a cycle, so visits are remembered from there on. */
const SUSPICIOUS_DEPTH = 50;

export function kindOf(container: object): string {
  return Object.prototype.toString.call(container);
}

/** Gives the data of an instance as text, if it knows how. It never throws. */
export type Spell = (instance: unknown) => string | undefined;

/**
 * Whether two values hold the same data. It stops at shared parts, and at a difference. With
 * `ordered`, the order of an object's keys counts too.
 */
export function equal(left: unknown, right: unknown, spell?: Spell, ordered = false): boolean {
  let seen: Set<object> | undefined;
  const compare = (a: unknown, b: unknown, depth: number): boolean => {
    if (a === b || !isObject(a) || !isObject(b)) return Object.is(a, b);
    const spelling = spell?.(a);
    if (spelling) return spelling === spell!(b);
    if (a instanceof Date) return b instanceof Date && Object.is(+a, +b);
    if (!isContainer(a) || !isContainer(b) || kindOf(a) !== kindOf(b)) return false;
    if (seen?.has(a)) return true;
    if (seen || depth++ > SUSPICIOUS_DEPTH) (seen ??= new Set()).add(a);

    // Both are of one kind.
    if (isKeyed(a)) return compare([...a], [...(b as Set<unknown>)], depth);
    if (Array.isArray(a)) {
      const differs = (item: unknown, index: number): boolean =>
        !compare(item, childOf(b, index), depth);
      return a.length === childOf(b, 'length') && a.findIndex(differs) < 0;
    }
    const keys = Object.keys(a);
    if (!keys.every((key) => compare(childOf(a, key), childOf(b, key), depth) && key in b)) {
      return false;
    }
    const others = Object.keys(b);
    return keys.length === others.length && (!ordered || keys.every((key, i) => key === others[i]));
  };
  return compare(left, right, 0);
}
