import { Dictionary } from '../draft/values';
import { Edit, NamedState } from '../store/named-state';

/** Some states, each with its value at one moment. */
export type Values = Map<NamedState, Dictionary>;
export type ValueOf = (state: NamedState) => Dictionary;

/** What the server said, and the changes that stay on top of it, in the order to apply them. */
export interface Answer {
  readonly work: () => void;
  held: readonly Step[];
}

/** The outermost edits of one all-or-nothing call. It keeps their code, and none of their results. */
export class Step {
  /** Rises along the log. */
  id = 0;
  /** The type of its first mutation, for messages. */
  culprit = '';
  readonly edits: Edit[] = [];
  /** The states that it writes, or has written in any replay. */
  readonly states: NamedState[] = [];
  /** The other states that it reads, with the values of those whose edits may not be in the log. */
  reads: Map<NamedState, Dictionary | undefined> | undefined;
  /** For each edit that sets fixed values, what those keys held before. */
  overwritten: Map<Edit, Dictionary> | undefined;
  /** Whether it has happened, and was not taken back. */
  counts = false;
  inLog = false;
  /** Whether it threw in the last rollback, which has then been reported. */
  threw = false;

  /**
   * `owner` may still take it back or fill it, and keeps its steps in `siblings`. With an `answer`,
   * that runs instead of the edits.
   */
  constructor(
    readonly owner?: object,
    public answer?: Answer,
    readonly siblings?: Step[],
  ) {
    siblings?.push(this);
  }

  /** Makes it a step that never happened, and holds nothing. */
  erase(): void {
    this.counts = false;
    this.edits.length = 0;
    this.reads = this.overwritten = this.answer = undefined;
  }

  sequel(): Step {
    return new Step(this.owner, undefined, this.siblings);
  }

  touches(states: ReadonlySet<NamedState>): boolean {
    return [...this.states, ...(this.reads?.keys() ?? [])].some((state) => states.has(state));
  }

  write(state: NamedState): void {
    if (!this.states.includes(state)) this.states.push(state);
    this.reads?.delete(state);
  }

  read(state: NamedState, value?: Dictionary): void {
    if (this.states.includes(state) || this.reads?.has(state)) return;
    (this.reads ??= new Map()).set(state, value);
  }
}

/** The states that the `causes` can change, with those whose edits must run again to find out how. */
export function reachOf(steps: readonly Step[], causes: readonly Step[]): Set<NamedState> {
  const states = new Set(causes.flatMap((step) => step.states));
  for (let size = 0; size < states.size;) {
    size = states.size;
    for (const step of steps) {
      if (!step.touches(states)) continue;
      for (const state of step.states) states.add(state);
      step.reads?.forEach((value, state) => value || states.add(state));
    }
  }
  return states;
}
