/** One cached read, as tools see it. */
export interface CacheEntry {
  readonly key: string;
  readonly args: readonly unknown[];
  readonly status: 'empty' | 'loading' | 'reloading' | 'fresh' | 'stale' | 'error';
  /** When its answer came. */
  readonly time: number | undefined;
  readonly readers: number;
  invalidate(): void;
}

export interface Cache {
  readonly type: string;
  list(): Iterable<CacheEntry>;
  invalidate(leadingArgs: readonly unknown[]): void;
}

/** An application's queries, for those who must not import them. It is a part of the engine. */
export function caches(): Set<Cache> {
  return new Set();
}
