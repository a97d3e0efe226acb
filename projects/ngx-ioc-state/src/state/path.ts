import { childOf } from '../draft/values';

type Step<T, K> = T extends null | undefined ? undefined : K extends keyof T ? T[K] : undefined;

/**
 * The type at the end of a path. It includes `undefined` if a step may be missing.
 *
 * @example
 * type City = ValueAt<{ address: { city: string } | null }, ['address', 'city']>; // string | undefined
 */
export type ValueAt<T, P extends readonly unknown[]> = P extends readonly [infer K, ...infer Rest]
  ? ValueAt<Step<T, K>, Rest>
  : T;

type KeysOf<T> = T extends object ? keyof T : never;

type Corrected<T, P extends readonly unknown[]> = P extends readonly [infer K, ...infer Rest]
  ? [K] extends [KeysOf<T>]
    ? [K, ...Corrected<Step<T, K>, Rest>]
    : [KeysOf<T>, ...Rest]
  : [];

/**
 * The path `P` if it exists in `T`. Otherwise its first wrong step is replaced by the keys that
 * do exist, which gives both the compiler's error and the editor's suggestions.
 *
 * @example
 * const path: PathIn<{ address: { city: string } }, ['address', 'city']> = ['address', 'city'];
 */
export type PathIn<T, P extends readonly unknown[]> =
  P extends Readonly<Corrected<T, P>> ? P : Corrected<T, P>;

export function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  let value = root;
  for (const key of path) value = childOf(value, key);
  return value;
}
