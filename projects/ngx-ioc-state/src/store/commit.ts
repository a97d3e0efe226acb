import { Dictionary, sameEntries } from '../state/values';
import type { NamedState } from './named-state';

/**
 * A message on the bus: plain data that may be stored or sent. The payload is the one argument,
 * an array for several, and `undefined` for none.
 *
 * @example
 * @OnMutation('cart.add') announce({ payload }: IMutation<Item>) { this.toasts.show(payload.name); }
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a bare IMutation reads freely
export interface IMutation<P = any> {
  type: string;
  payload: P;
}

export function mutationOf(type: string, args: readonly unknown[]): IMutation {
  return { type, payload: args.length > 1 ? args : args[0] };
}

/**
 * Where a write comes from, when not from the app's own code: storage, the server or the URL
 * (`restore`), undo or redo (`history`), a failed optimistic change, or DevTools (`travel`).
 */
export type Origin = 'restore' | 'history' | 'rollback' | 'travel';

/** A request to change one state. It may be applied again, to another value, in a replay. */
export interface Edit<R = unknown> {
  readonly state: NamedState;
  readonly mutation: IMutation;
  readonly apply: () => R;
  readonly origin?: Origin;
  /** Keeps it off the bus. */
  readonly silent?: boolean;
  /** What it sets, if that does not depend on the state that it finds. */
  readonly values?: object;
}

export interface Change {
  readonly state: NamedState;
  before: Dictionary;
  after: Dictionary;
}

/** What an edit did, with the edits of the same state that it called. A replay corrects it. */
export interface Write extends Change {
  readonly edit: Edit;
  /** Whether an edit of another state called this one, and so repeats it when applied again. */
  readonly nested: boolean;
}

export interface Announcement {
  readonly mutation: IMutation;
  /** The sender's state, if it has one. */
  readonly state: NamedState | undefined;
  /** The mutation or action that set this one off. */
  readonly cause: Announcement | undefined;
}

/** The writes and announcements of one outermost call. */
export class Commit {
  readonly writes: Write[] = [];
  readonly announcements: Announcement[] = [];
  /** How many all-or-nothing calls are running, one inside another. */
  depth = 0;
  /** The first throw among them, kept even if the caller catches it. */
  failure: { error: unknown } | undefined;

  /** Takes back all but the first so many writes and announcements. */
  revert(writeCount: number, announcementCount: number): void {
    while (this.writes.length > writeCount) {
      const { state, before } = this.writes.pop()!;
      state.set(before);
    }
    this.announcements.length = announcementCount;
  }

  writesByState(): Map<NamedState, Write[]> {
    const groups = new Map<NamedState, Write[]>();
    for (const write of this.writes) {
      if (!groups.get(write.state)?.push(write)) groups.set(write.state, [write]);
    }
    return groups;
  }

  /** The net change to each state. One that ends as it began gets its old identity back. */
  netChanges(): readonly Change[] {
    const changes =
      this.writes.length > 1 ? [...this.writesByState().values()].map(merge) : this.writes;
    return changes.every(isRealChange) ? changes : changes.filter(keepOrRestore);
  }
}

function merge(writes: readonly Write[]): Change {
  const [{ state, before }] = writes;
  return { state, before, after: writes.at(-1)!.after };
}

function isRealChange({ before, after }: Change): boolean {
  return !sameEntries(before, after);
}

function keepOrRestore(change: Change): boolean {
  if (isRealChange(change)) return true;
  change.state.set(change.before);
  return false;
}
