import { ɵchangedKeys, ɵDictionary, ɵshare, ɵWrite } from 'ngx-ioc-state';

/**
 * The span of writes that one undo takes back. It points at the writes instead of copying their
 * values, because a rollback corrects writes in place: a failed change leaves the history too.
 */
export interface Step {
  readonly first: ɵWrite;
  readonly last: ɵWrite;
  /** The undo or redo that put it on its list, which may itself be rolled back. */
  readonly movedBy?: ɵWrite;
  /** The group whose further edits join it. */
  readonly group?: object;
}

export interface Timeline {
  readonly undo: readonly Step[];
  readonly redo: readonly Step[];
  /** When the top step was last edited, if a further edit may still join it. */
  readonly editedAt?: number;
}

export type Direction = 'undo' | 'redo';

export const EMPTY: Timeline = { undo: [], redo: [] };

/** How a commit's writes move a timeline. It changes nothing itself, so it can look ahead too. */
export class TimelineRules {
  /** The mutations that are this history's own. Another history's are edits like any other. */
  readonly moves = new WeakMap<object, Direction>();

  constructor(
    private readonly keys: readonly string[] | undefined,
    private readonly limit: number,
    private readonly groupMs: number,
    private readonly groupOf: (write: ɵWrite) => object | undefined,
  ) {}

  after(start: Timeline, writes: readonly ɵWrite[]): Timeline {
    let timeline = start;
    let edits: Step | undefined;
    for (const write of writes) {
      const { origin, edit } = write;
      const direction = this.moves.get(edit.mutation);
      if (!direction && (!origin || origin === 'history')) {
        edits = { first: edits?.first ?? write, last: write };
        continue;
      }
      timeline = this.afterEdits(timeline, edits);
      edits = undefined;
      if (direction) timeline = move(timeline, direction, write);
      else if (origin === 'rollback') timeline = this.afterRollback(timeline);
      else if (this.isNewBaseline(write)) timeline = EMPTY;
    }
    return this.afterEdits(timeline, edits);
  }

  /** `current`, with the tracked keys as they are in `past`. */
  merge(current: ɵDictionary, past: ɵDictionary): ɵDictionary {
    const { keys } = this;
    if (!keys) return past;
    const kept = Object.keys(current).filter((key) => key in past || !keys.includes(key));
    return { ...pick(current, kept), ...pick(past, keys) };
  }

  private afterEdits(timeline: Timeline, edits: Step | undefined): Timeline {
    if (!edits || !this.changedKeys(edits).length) return timeline;
    const now = Date.now();
    const undo = [...timeline.undo];
    const begunIn = this.groupOf(edits.first);
    const group = this.groupOf(edits.last);
    const joins = begunIn
      ? undo.at(-1)?.group === begunIn
      : this.groupMs > 0 && now - (timeline.editedAt ?? -Infinity) < this.groupMs;
    const step = { first: joins ? undo.pop()!.first : edits.first, last: edits.last, group };
    if (joins && this.isEmpty(step)) return { undo, redo: [] };
    undo.push(step);
    return {
      undo: undo.slice(-this.limit),
      redo: [],
      editedAt: begunIn || group ? undefined : now,
    };
  }

  private afterRollback({ undo, redo }: Timeline): Timeline {
    const matters = (step: Step): boolean => !this.isEmpty(step);
    let timeline: Timeline = { undo: undo.filter(matters), redo: redo.filter(matters) };
    for (const direction of ['undo', 'redo'] as const) {
      while (wasNeverMoved(timeline[direction].at(-1))) timeline = move(timeline, direction);
    }
    // Such a step under a later edit would have been on the redo list that the edit cleared.
    return { undo: timeline.undo.filter((step) => !wasNeverMoved(step)), redo: timeline.redo };
  }

  private isEmpty(step: Step): boolean {
    const { before } = step.first;
    const { after } = step.last;
    return this.changedKeys(step).every((key) => ɵshare(before[key], after[key]) === before[key]);
  }

  private isNewBaseline(write: ɵWrite): boolean {
    // The server often says what the page already shows.
    if (write.origin === 'receive') return !this.isEmpty({ first: write, last: write });
    const arrived = Object.keys(write.edit.mutation.payload ?? {});
    return (
      arrived.some((key) => this.tracks(key)) ||
      this.changedKeys({ first: write, last: write }).length > 0
    );
  }

  private changedKeys({ first, last }: Step): string[] {
    return ɵchangedKeys(first.before, last.after).filter((key) => this.tracks(key));
  }

  private tracks(key: string): boolean {
    return this.keys?.includes(key) ?? true;
  }
}

function pick(source: ɵDictionary, keys: readonly string[]): ɵDictionary {
  return Object.fromEntries(keys.filter((key) => key in source).map((key) => [key, source[key]]));
}

/** A rollback leaves the write of a failed undo or redo with one value on both sides. */
function wasNeverMoved(step: Step | undefined): boolean {
  return !!step?.movedBy && step.movedBy.before === step.movedBy.after;
}

function move(timeline: Timeline, direction: Direction, movedBy?: ɵWrite): Timeline {
  const from = timeline[direction].slice(0, -1);
  const step = timeline[direction].slice(-1).map((top) => ({ ...top, movedBy }));
  return direction === 'undo'
    ? { undo: from, redo: [...timeline.redo, ...step] }
    : { undo: [...timeline.undo, ...step], redo: from };
}
