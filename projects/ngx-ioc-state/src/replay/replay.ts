import { Dictionary } from '../draft/values';
import { Edit, NamedState, Write } from '../store/named-state';

/** One outermost edit in the journal. */
export interface Step {
  /** Absent once it is rolled back, and in a place that is kept for data still being read. */
  edit: Edit | undefined;
  /** Steps of one transaction share this, and are skipped together. */
  readonly atom: number;
  /** Whoever may still want to change this step. */
  readonly owner: object | undefined;
  /** Corrected in place by each replay, so that undo, which keeps them, is corrected too. */
  writes: Write[];
  reads: Set<NamedState>;
  /** It threw in the last replay. */
  skipped?: boolean;
}

export interface ReplayHost {
  /** Applies an edit to the states as they are now, without telling anyone. */
  rehearse(edit: Edit): Pick<Step, 'writes' | 'reads'>;
  /** Called for a step that is about to be applied to a different state than it first was. */
  onReapply?(step: Step, before: Dictionary): void;
  onFailure?(edit: Edit, error: unknown): void;
}

/**
 * Works out what the states would be, given that the steps in `changed` now have another edit or
 * none. Only the steps that touch or read a state that has diverged run again.
 */
export class Replay {
  /** Each state's value at the point that the replay has reached. */
  private values = new Map<NamedState, Dictionary>();
  /** The real values of the states that were borrowed for a rehearsal. */
  private readonly borrowed = new Map<NamedState, Dictionary>();
  private readonly diverged = new Set<NamedState>();

  constructor(
    private readonly changed: ReadonlySet<Step>,
    private readonly host: ReplayHost,
  ) {}

  /** The final value of each state that diverged. The states themselves are left as they were. */
  run(steps: readonly Step[]): Map<NamedState, Dictionary> {
    for (const { state, before } of steps.flatMap((step) => step.writes)) {
      if (!this.values.has(state)) this.values.set(state, before);
    }
    try {
      for (const atom of splitIntoAtoms(steps)) this.runAtom(atom);
    } finally {
      this.borrowed.forEach((value, state) => state.set(value));
    }
    return new Map([...this.diverged].map((state) => [state, this.valueOf(state)]));
  }

  private runAtom(atom: readonly Step[]): void {
    if (!atom.some((step) => this.isAffected(step))) return atom.forEach((step) => this.keep(step));

    const start = new Map(this.values);
    const wasSkipped = atom.some((step) => step.skipped);
    for (const step of atom) {
      try {
        step.skipped = false;
        if (wasSkipped || this.isAffected(step)) this.redo(step, step.edit);
        else this.keep(step);
      } catch (error) {
        if (!wasSkipped) this.host.onFailure?.(step.edit!, error);
        this.values = start;
        for (const sibling of atom) this.redo(sibling, undefined);
        step.skipped = true;
        return;
      }
    }
  }

  private isAffected(step: Step): boolean {
    return (
      this.changed.has(step) ||
      step.writes.some(({ state }) => this.diverged.has(state)) ||
      [...step.reads].some((state) => this.diverged.has(state))
    );
  }

  private keep(step: Step): void {
    for (const { state, after } of step.writes) this.values.set(state, after);
  }

  private redo(step: Step, edit: Edit | undefined): void {
    const fresh = edit ? this.rehearse(step, edit) : [];
    for (const write of fresh) {
      if (!step.writes.some(({ state }) => state === write.state)) step.writes.push({ ...write });
    }
    for (const write of step.writes) write.before = this.valueOf(write.state);
    for (const { state, after } of fresh) this.values.set(state, after);
    for (const write of step.writes) {
      write.after = this.valueOf(write.state);
      this.diverged.add(write.state);
    }
  }

  private rehearse(step: Step, edit: Edit): Write[] {
    for (const state of new Set([...this.values.keys(), ...this.borrowed.keys()])) {
      const value = this.valueOf(state);
      if (state.peek() === value) continue;
      if (!this.borrowed.has(state)) this.borrowed.set(state, state.peek());
      state.set(value);
    }
    this.host.onReapply?.(step, this.valueOf(edit.state));
    const { writes, reads } = this.host.rehearse(edit);
    for (const { state, before } of writes) {
      if (!this.borrowed.has(state)) this.borrowed.set(state, before);
    }
    step.reads = reads;
    return writes;
  }

  private valueOf(state: NamedState): Dictionary {
    return this.values.get(state) ?? this.borrowed.get(state) ?? state.peek();
  }
}

function splitIntoAtoms(steps: readonly Step[]): Step[][] {
  const atoms: Step[][] = [];
  for (const step of steps) {
    const last = atoms.at(-1);
    if (last?.[0].atom === step.atom) last.push(step);
    else atoms.push([step]);
  }
  return atoms;
}
