import { Stop, Surroundings } from './surroundings';

/** An eviction takes time for each item that stays, so the more there are, the rarer it is. */
const ITEMS_PER_MS = 100;

/** Evicts each item a fixed time after it was last added, with one timer for all. */
export class Expiry<T> {
  /** The earliest is first. */
  readonly #deadlines = new Map<T, number>();
  #stop: Stop | undefined;

  constructor(
    readonly surroundings: Surroundings,
    readonly keepMs: number,
    readonly evict: (items: T[]) => void,
  ) {}

  add(item: T): void {
    this.delete(item);
    if (this.keepMs === Infinity) return;
    this.#deadlines.set(item, Date.now() + this.keepMs);
    this.#wait();
  }

  delete(item: T): void {
    this.#deadlines.delete(item);
  }

  clear(): void {
    this.#deadlines.clear();
    this.#stop?.();
    this.#stop = undefined;
  }

  #wait(): void {
    const deadlines = this.#deadlines;
    if (this.#stop || !deadlines.size) return;
    const [first] = deadlines.values();
    const delay = Math.max(first - Date.now(), Math.floor(deadlines.size / ITEMS_PER_MS));
    this.#stop = this.surroundings.after(delay, () => {
      const now = Date.now();
      const due: T[] = [];
      for (const [item, deadline] of deadlines) {
        if (deadline > now) break;
        due.push(item);
        deadlines.delete(item);
      }
      this.#stop = undefined;
      this.#wait();
      if (due.length) this.evict(due);
    });
  }
}
