import { Step } from './step';

const MAX_NEWS = 1000;

interface Reader {
  readonly begun: number;
  /** When it began, or last received. */
  readonly since: number;
}

interface Item {
  readonly step: Step;
  readonly time: number;
  /** When the read that received it began. Only those that began earlier hold it. */
  readonly begun: number;
}

/** What has become true while reads were under way, whose answers may be older than that. */
export class News {
  /** By `since`, oldest first. */
  readonly #readers = new Map<object, Reader>();
  #items: Item[] = [];
  #clock = 0;

  get steps(): Step[] {
    return this.#items.map(({ step }) => step);
  }

  begin(run: object): void {
    const now = ++this.#clock;
    this.#readers.set(run, { begun: now, since: now });
  }

  /** Starts a read's window anew. Like `end`, it says whether that made any news needless. */
  renew(run: object): boolean {
    const reader = this.#readers.get(run);
    const dropped = this.end(run);
    if (reader) this.#readers.set(run, { begun: reader.begun, since: ++this.#clock });
    return dropped;
  }

  end(run: object): boolean {
    if (!this.#readers.delete(run)) return false;
    const [oldest] = this.#readers.values();
    const { length } = this.#items;
    this.#items = this.#items.filter(({ time }) => time > (oldest?.since ?? Infinity));
    return this.#items.length < length;
  }

  /** Whether any read would hold what `run`, or a push, receives now. */
  concerns(run?: object): boolean {
    const begun = this.#begunOf(run);
    for (const reader of this.#readers.values()) if (reader.begun < begun) return true;
    return false;
  }

  add(step: Step, run?: object): void {
    if (!this.concerns(run)) return;
    const item = { step, time: ++this.#clock, begun: this.#begunOf(run) };
    if (this.#items.push(item) > MAX_NEWS) this.#items.shift();
  }

  heldBy(run?: object): Step[] {
    const reader = run && this.#readers.get(run);
    if (!reader) return [];
    return this.#items
      .filter(({ time, begun }) => time > reader.since && begun > reader.begun)
      .map(({ step }) => step)
      .sort((a, b) => a.id - b.id);
  }

  #begunOf(run?: object): number {
    return (run && this.#readers.get(run)?.begun) ?? Infinity;
  }
}
