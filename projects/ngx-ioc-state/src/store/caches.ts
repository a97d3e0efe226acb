/** One cached read, as tools see it. */
export interface CacheEntry {
  readonly args: readonly unknown[];
  readonly status: 'empty' | 'loading' | 'reloading' | 'fresh' | 'stale' | 'error';
  /** When its answer came. */
  readonly time: number | undefined;
  readonly readers: { readonly size: number };
  invalidate(): void;
}

export interface Cache {
  readonly type: string;
  readonly entries: ReadonlyMap<string, CacheEntry>;
  invalidate(leadingArgs: readonly unknown[]): void;
}

/** An application's queries, for those who must not import them. It is a part of the engine. */
export function caches(): Set<Cache> {
  return new Set();
}
