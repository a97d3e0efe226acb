/** As many as a read holds changes. */
const MOST_KEPT = 1000;

/** The ids that have changed, for the held changes that still name the old ones. */
export class Renames {
  readonly #newIds = new Map<unknown, unknown>();

  note(newIds: ReadonlyMap<unknown, unknown>): void {
    for (const [old, id] of newIds) {
      // So that no chain of ids leads back to its start.
      this.#newIds.delete(id);
      this.#newIds.set(old, id);
    }
    for (const old of this.#newIds.keys()) {
      if (this.#newIds.size <= MOST_KEPT) break;
      this.#newIds.delete(old);
    }
  }

  follow(id: unknown): unknown {
    return this.#newIds.has(id) ? this.follow(this.#newIds.get(id)) : id;
  }

  /** A new change that names an id means whichever row has it now. */
  forget(id: unknown): void {
    this.#newIds.delete(id);
  }
}
