import { childOf, Dictionary, hide, sameEntries } from '../draft/values';
import { StateCell } from '../state/state-cell';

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

/** An array payload may be one argument or several. Its message, or the array, says which. */
const CALLED = /* @__PURE__ */ Symbol();

export function mutationOf(type: string, args: readonly unknown[]): IMutation {
  if (args.length > 1) return { type, payload: hide(args, CALLED, type) };
  const mutation = { type, payload: args[0] };
  return Array.isArray(args[0]) ? hide(mutation, CALLED, type) : mutation;
}

/** The call that a message stands for. For one that was written by hand, `arity` decides. */
export function argumentsOf(message: IMutation, arity: number): unknown[] {
  const { type, payload } = message;
  const isSeveral = childOf(payload, CALLED) === type || (arity > 1 && !(CALLED in message));
  if (isSeveral && Array.isArray(payload)) return [...payload];
  return payload === undefined ? [] : [payload];
}

/**
 * Where a write comes from, when not from the app's own code: storage, a server render or the URL
 * (`restore`), the server's word (`receive`), undo or redo (`history`), a failed optimistic change, DevTools (`travel`), or a sign-out (`reset`).
 */
export type Origin = 'restore' | 'receive' | 'history' | 'rollback' | 'travel' | 'reset';

/** A request to change one state. It may be applied again, to another value, in a replay. */
export interface Edit<S = StateCell, R = unknown> {
  readonly state: S;
  readonly mutation: IMutation;
  readonly apply: () => R;
  readonly origin?: Origin;
  /** Keeps it off the bus. */
  readonly silent?: boolean;
  /** What it sets, if that does not depend on the state that it finds. */
  readonly values?: object;
  /** An earlier write that it reads, and that a replay must therefore correct. */
  readonly keeps?: Write<S>;
}

export interface Change<S = StateCell> {
  readonly state: S;
  before: Dictionary;
  after: Dictionary;
}

/** What an edit did, with the edits of the same state that it called. A replay corrects it. */
export interface Write<S = StateCell> extends Change<S> {
  readonly edit: Edit<S>;
  /** The edit that called this one from another state, and so repeats it; or else `edit`. */
  readonly outermost: Edit<S>;
  /** The writes of one all-or-nothing call share this number. */
  readonly atom: number;
  origin: Origin | undefined;
  /** The run whose optimistic change it is. */
  owner?: object;
}

export interface Cause {
  readonly mutation: IMutation;
  /** The mutation or action that set this one off. */
  readonly cause: Cause | undefined;
}

export interface Announcement<S = StateCell> extends Cause {
  /** The sender's state, if it has one. */
  readonly state: S | undefined;
}

/** The writes and announcements of one outermost call. */
export class Commit<S extends StateCell = StateCell> {
  readonly writes: Write<S>[] = [];
  readonly announcements: Announcement<S>[] = [];
  /** @internal How many all-or-nothing calls are running, one inside another. */
  depth = 0;
  /** @internal The first throw among them, kept even if the caller catches it. */
  failure: { error: unknown } | undefined;

  /**
   * Nobody hears of a rehearsal, and it starts no work. In a `held` one, a change is applied to
   * data from the server, which may have it already.
   */
  constructor(readonly rehearsal?: 'replay' | 'held') {}

  /** @internal Takes back all but the first so many writes and announcements. */
  revert(writeCount: number, announcementCount: number): void {
    while (this.writes.length > writeCount) {
      const { state, before } = this.writes.pop()!;
      state.set(before);
    }
    this.announcements.length = announcementCount;
  }

  writesByState(): Map<S, Write<S>[]> {
    const groups = new Map<S, Write<S>[]>();
    for (const write of this.writes) {
      if (!groups.get(write.state)?.push(write)) groups.set(write.state, [write]);
    }
    return groups;
  }

  /** @internal The net change to each state. One that ends as it began gets its old identity back. */
  netChanges(): readonly Change<S>[] {
    const changes =
      this.writes.length > 1 ? [...this.writesByState().values()].map(merge) : this.writes;
    return changes.every(isRealChange) ? changes : changes.filter(keepOrRestore);
  }
}

function merge<S>(writes: readonly Write<S>[]): Change<S> {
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
