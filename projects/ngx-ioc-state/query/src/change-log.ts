import { ɵRun, ɵWrite } from 'ngx-ioc-state';
import { ɵRowSource } from 'ngx-ioc-state/collection';

/** One write to the rows of a collection. */
export interface RowChange {
  readonly ids: ReadonlySet<unknown>;
  /** The run whose optimistic change it is. */
  readonly owner: ɵRun | undefined;
  /** When it stopped being pending. */
  until: number;
}

/** What the app has done to a collection's rows, for as long as a request may overlap it. */
export class ChangeLog {
  /** When each request in flight began, oldest first. */
  readonly #reads = new Set<number>();
  #changes: RowChange[] = [];
  #clock = 0;

  /** `onEnd` hears of the rows of each write, whoever made it, once it can no longer be taken back. */
  constructor(source: ɵRowSource, onEnd?: (ids: Iterable<unknown>) => void) {
    const record = (write: ɵWrite): void => {
      const isApps = !write.origin || write.origin === 'history';
      // Only runs make optimistic changes.
      const owner = write.owner as ɵRun | undefined;
      const mayOverlap = isApps && (owner || this.#reads.size);
      if (write.origin === 'rollback' || !(mayOverlap || onEnd)) return;

      const ids = changedIds(source, write);
      const change = { ids, owner, until: owner ? Infinity : this.tick() };
      if (mayOverlap) this.#changes.push(change);
      if (!owner) return onEnd?.(ids);
      owner.afterEnd(() => {
        change.until = this.tick();
        this.#prune();
        if (!owner.abortSignal.aborted) onEnd?.(ids);
      });
    };
    source.state.hook({ committed: (writes) => writes.forEach(record) });
  }

  /** When the oldest request in flight began. */
  get oldest(): number {
    const [oldest = Infinity] = this.#reads;
    return oldest;
  }

  tick(): number {
    return ++this.#clock;
  }

  /** Notes a request, and gives its time. */
  begin(): number {
    this.#reads.add(this.tick());
    return this.#clock;
  }

  /** Ends a request, and gives the changes that were made or pending during it. */
  end(begun: number): RowChange[] {
    const changes = this.#changes.filter(({ until }) => until > begun);
    this.#reads.delete(begun);
    this.#prune();
    return changes;
  }

  isPending(id: unknown): boolean {
    return this.#changes.some(({ ids, until }) => until === Infinity && ids.has(id));
  }

  #prune(): void {
    const { oldest } = this;
    this.#changes = this.#changes.filter(({ until }) => until >= oldest);
  }
}

function changedIds({ key, idOf }: ɵRowSource, write: ɵWrite): Set<unknown> {
  const [before, after] = [write.before[key], write.after[key]];
  const ids = new Set<unknown>();
  if (before === after || !Array.isArray(before) || !Array.isArray(after)) return ids;

  // Most rows stay in their place, counted from one end or the other.
  const shift = before.length - after.length;
  const differing = (rows: unknown[], other: unknown[], by: number): unknown[] =>
    rows.filter((row, index) => row !== other[index] && row !== other[index + by]);
  const gone = new Set(differing(before, after, -shift));
  for (const row of differing(after, before, shift)) if (!gone.delete(row)) ids.add(idOf(row));
  for (const row of gone) ids.add(idOf(row));
  return ids;
}
