import { ɵRun, ɵWrite } from 'ngx-ioc-state';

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

  /** Whether a write is of a kind that may overlap a request. */
  needs({ origin, owner }: ɵWrite): boolean {
    return (!origin || origin === 'history') && (!!owner || this.#reads.size > 0);
  }

  add(write: ɵWrite, ids: ReadonlySet<unknown>): void {
    const owner = ownerOf(write);
    const change = { ids, owner, until: owner ? Infinity : this.tick() };
    this.#changes.push(change);
    owner?.afterEnd(() => {
      change.until = this.tick();
      this.#prune();
    });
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

export function ownerOf({ owner }: ɵWrite): ɵRun | undefined {
  // Only runs make optimistic changes.
  return owner as ɵRun | undefined;
}
