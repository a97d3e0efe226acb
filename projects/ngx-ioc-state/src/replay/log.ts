import { Change, NamedState, Write } from '../store/named-state';
import { addMark, Mark, Past } from './marks';
import { reachOf, Step, ValueOf, Values } from './step';

/**
 * A replay may take a branch that writes a state which nothing had affected. For that write to land
 * in its place, the log keeps this many steps of other states. Past that, it lands last.
 */
const MAX_BYSTANDERS = 64;

/** From this length on, the log is kept for pending changes only, and no longer for reads. */
const LONG = 5000;

/** What has happened since the oldest step that may yet be left out, and the values before it. */
export class Log implements Past {
  readonly depth = 0;
  readonly skipped: ReadonlySet<Step> = new Set();
  steps: Step[] = [];
  marks: Mark[] = [];
  /** Each state whose edits are all here, as it was before them. */
  readonly base: Values = new Map();
  /** The states that such a step can change. */
  affected = new Set<NamedState>();
  nextId = 1;
  /** How many more steps of other states will be kept. */
  spare = 0;

  get isLong(): boolean {
    return this.steps.length >= LONG;
  }

  markAt(id: number): Mark {
    return this.marks.findLast((mark) => mark.id <= id) ?? { id: 0, values: new Map() };
  }

  view(write: Write): Change {
    return write;
  }

  /** The steps from one id up to another. */
  between(from: number, to: number): Step[] {
    const start = this.steps.findLastIndex((step) => step.id < from) + 1;
    return this.steps.slice(start, this.steps.findLastIndex((step) => step.id < to) + 1);
  }

  /** `valueBefore` gives any state as it was before the step. */
  add(step: Step, isAffected: boolean, valueBefore: ValueOf, mark = true): void {
    step.id = this.nextId++;
    step.counts = step.inLog = true;
    for (const state of step.states) {
      if (!this.base.has(state)) this.base.set(state, valueBefore(state));
      if (isAffected) this.affected.add(state);
    }
    if (mark)
      addMark(
        this.marks,
        step,
        () => new Map([...this.base.keys()].map((s) => [s, valueBefore(s)])),
      );
    if (!isAffected) this.spare--;
    // Only a step that follows another can be replayed.
    else if (this.steps.length && this.spare <= 0) this.spare = MAX_BYSTANDERS;
    this.steps.push(step);
  }

  remove(isGone: (step: Step) => boolean): void {
    const gone = new Set<number>();
    this.steps = this.steps.filter((step) => {
      if (!isGone(step)) return true;
      gone.add(step.id);
      // Or each answer would keep all that came before it alive.
      if (step.answer) step.answer.held = [];
      return (step.inLog = false);
    });
    this.marks = this.marks.filter(({ id }) => !gone.has(id));
  }

  /** Forgets the steps before `first`. `values` are the states at that point. */
  cut(first: Step, values: Values): void {
    values.forEach((value, state) => this.base.set(state, value));
    this.remove((step) => step.id < first.id);
  }

  /** Works out anew what `anchors` affect. With no spare room, it forgets and lists the rest. */
  prune(anchors: readonly Step[]): NamedState[] {
    const affected = (this.affected = reachOf(this.steps, anchors));
    if (!anchors.length) this.spare = 0;
    if (this.spare > 0) return [];
    const forgotten = [...this.base.keys()].filter((state) => !affected.has(state));
    this.remove((step) => !step.touches(affected));
    for (const values of [this.base, ...this.marks.map((mark) => mark.values)]) {
      for (const state of forgotten) values.delete(state);
    }
    return forgotten;
  }
}
