import { Change, Write } from '../store/named-state';
import { Step, Values } from './step';

/** Each mark may hold a copy of a list, so only the newest are kept. A replay can start earlier. */
const MAX_MARKS = 16;

/** The values before the step with this id. A state that is missing is as the log began. */
export interface Mark {
  readonly id: number;
  readonly values: Values;
}

/** One course of events, which another can branch from. */
export interface Past {
  /** How many times it has branched from what really happened. */
  readonly depth: number;
  readonly skipped: ReadonlySet<Step>;
  /** The last mark at or before a step. */
  markAt(id: number): Mark;
  /** What a write did in this course of events. */
  view(write: Write): Change;
}

/** Notes the values before a step that a replay may come to leave out. */
export function addMark(marks: Mark[], step: Step, values: () => Values): void {
  if (!step.owner && !step.answer) return;
  if (marks.push({ id: step.id, values: values() }) > MAX_MARKS) marks.shift();
}
