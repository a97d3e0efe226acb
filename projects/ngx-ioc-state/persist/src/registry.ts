import { Signal } from '@angular/core';
import { ɵEngine, ɵState } from 'ngx-ioc-state';
import { Entries } from './entries';
import { parsePart } from './format';
import { Jobs, Steps } from './jobs';
import { Link } from './link';
import { Schema } from './schema';
import { Slot } from './slot';
import { Tracker } from './tracker';

export type Reset = Parameters<NonNullable<Parameters<ɵEngine['hook']>[0]['reset']>>[0];

/** One `persist` call, as snapshots see it. */
export interface Member {
  readonly state: ɵState;
  readonly schema: Schema;
  readonly tracker: Tracker;
  readonly ready: Signal<boolean>;
  /** Its storage key, unless the state has no stored copy now. */
  readonly key: string | undefined;
  /** Follows a change of its key that it has not heard of yet. */
  check(): void;
}

/** A stored copy that a sign-out removes. It outlives its service, and so holds only its names. */
interface Removable extends Pick<ɵState, 'name' | 'baseName' | 'owner'> {
  readonly slot: Slot;
}

/** What one application persists. */
export class Registry {
  readonly live = new Set<Member>();
  /** Printed parts of a restored snapshot whose services do not exist yet, by key. */
  readonly waiting = new Map<string, string>();
  /** The work that is still under way on keys that were left. */
  readonly lastWork = new Map<string, Promise<void>>();
  /** The links with a last write under way, which a sign-out drops. */
  private readonly closing = new Map<Link, ɵState>();
  /** The copies that the sweep of `resetOn` cannot be sure to find, by key. */
  private readonly unswept = new Map<string, Removable>();

  constructor(private readonly engine: ɵEngine) {
    engine.hook({
      resetting: (reset) => reset.only || this.dropUnsaved(reset),
      reset: (reset) => reset.only || reset.remote || this.removeCopies(reset),
    });
  }

  /** The members that have a key. */
  linked(): (Member & { readonly key: string })[] {
    for (const member of [...this.live]) member.check();
    return [...this.live].filter((member): member is Member & { key: string } => !!member.key);
  }

  removeAtSignOut(slot: Slot, { name, baseName }: ɵState): void {
    this.unswept.set(slot.key, { slot, name, baseName, owner: {} });
  }

  /** Closes a link. `owner` is given if a sign-out that covers it removes the copy. */
  close(link: Link, owner: ɵState | undefined): Promise<void> | undefined {
    if (owner) this.closing.set(link, owner);
    const work = link.close(() => this.closing.delete(link));
    return this.track(link.slot.key, work);
  }

  private track(key: string, work: Promise<void> | undefined): Promise<void> | undefined {
    const { lastWork } = this;
    if (work) lastWork.set(key, work);
    return work?.then(() => void (lastWork.get(key) === work && lastWork.delete(key)));
  }

  private dropUnsaved({ keep, covers }: Reset): void {
    for (const key of this.waiting.keys()) {
      if (!keep.some((name) => key === name || key === `ioc:${name}`)) this.waiting.delete(key);
    }
    this.closing.forEach((state, link) => {
      if (covers(state) && !keep.includes(link.slot.key)) link.abandon();
    });
  }

  private removeCopies({ keep, covers }: Reset): void {
    this.unswept.forEach((copy, key) => {
      if (!covers(copy) || keep.includes(key)) return;
      this.unswept.delete(key);
      const earlier = this.lastWork.get(key);
      const jobs = new Jobs(this.engine.committer.report);
      const removed = jobs.add(function* (): Steps {
        yield earlier;
        yield* copy.slot.erase();
      });
      if (jobs.busy) void this.track(key, removed);
    });
  }
}

const createRegistry = (engine: ɵEngine): Registry => new Registry(engine);

export function registryOf(engine: ɵEngine): Registry {
  return engine.part(createRegistry);
}

export function partLabel(key: string): string {
  return `The snapshot's part "${key}"`;
}

export function readPart(schema: Schema, key: string, text: string): Entries {
  return schema.read(parsePart(text, schema.codecs, partLabel(key)), partLabel(key));
}
