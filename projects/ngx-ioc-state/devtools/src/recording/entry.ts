import { IMutation, ɵDictionary, ɵWrite } from 'ngx-ioc-state';

/** Every state at one moment, by name. */
export type Snapshot = Record<string, ɵDictionary>;

/**
 * One line of a recording. Each mutation of a commit has its own, with the states after the whole
 * commit, so that time travel never shows half of one.
 */
export interface Entry {
  readonly id: number;
  readonly mutation: IMutation;
  readonly time: number;
  /** The types of what set it off, nearest first. */
  readonly causes: readonly string[];
  readonly step: Step;
  /** The states here, given the steps that are skipped now. */
  states: Snapshot;
}

/** What one commit did when it first ran. */
export interface Step {
  readonly types: readonly string[];
  readonly before: Snapshot;
  readonly after: Snapshot;
  /** Absent if no code made the change, as in an imported history. */
  readonly writes?: readonly ɵWrite[];
  skipped?: boolean;
}

/** Without a prototype, since a state may have any name. */
export function snapshotOf(...parts: Iterable<readonly [string, ɵDictionary]>[]): Snapshot {
  const snapshot: Snapshot = Object.create(null);
  for (const part of parts) for (const [name, value] of part) snapshot[name] = value;
  return snapshot;
}
