import { Engine } from '../store/engine';
import { Commit, NamedState, Write } from '../store/named-state';
import { Log } from './log';
import { ReadTracker } from './read-tracker';
import { Step, ValueOf } from './step';

export interface RecorderHost {
  /** Whether a step must be kept, whatever it touches. */
  needs(step: Step): boolean;
  recorded?(step: Step, writes: readonly Write[]): void;
  /** Steps have left the middle of the log. */
  retracted(): void;
  /** The log has no more room for the steps of states that are not affected. */
  full(): void;
  long(): void;
}

/** Turns the writes of commits into steps of the log, while it is switched on. */
export class Recorder {
  /** The step that a write belongs to, if that was made beforehand. `null` leaves it out. */
  readonly #claims = new WeakMap<Write, Step | null>();
  /** The steps that were taken from a commit which is still open, and may yet be taken back. */
  readonly #early = new Map<Step, { commit: Commit; write: Write }>();
  #unhook: (() => void) | undefined;

  constructor(
    readonly engine: Engine,
    readonly log: Log,
    readonly tracker: ReadTracker,
    readonly host: RecorderHost,
  ) {}

  switch(on: boolean): void {
    if (on === !!this.#unhook) return;
    this.#unhook?.();
    this.#unhook = on ? this.engine.hook({ committed: (c) => this.#take(c, false) }) : undefined;
    this.engine.committer.intercept(on ? this.tracker.write : undefined);
  }

  /** Runs `work` in a transaction whose writes make up `step`, and gives `each` every one of them. */
  claim(step: Step | null, work: () => unknown, each?: (write: Write) => void): void {
    const { committer } = this.engine;
    committer.transaction(() => {
      const { writes } = committer.commit!;
      const start = writes.length;
      const result = work();
      for (const write of writes.slice(start)) {
        if (!this.#claims.has(write)) this.#claims.set(write, step);
        each?.(write);
      }
      return result;
    });
  }

  /** Brings the log up to date with the open commit, if there is one. */
  catchUp(): void {
    const { commit } = this.engine.committer;
    this.#retract();
    if (commit && this.#unhook) this.#take(commit, true);
  }

  #retract(): void {
    for (const [step, { commit, write }] of this.#early) {
      if (commit.writes.includes(write)) continue;
      this.#early.delete(step);
      step.counts = false;
      this.log.remove((other) => other === step);
      this.host.retracted();
    }
  }

  #take(commit: Commit, isOpen: boolean): void {
    const { log, tracker } = this;
    const claims = this.#claims;
    if (this.#early.size) {
      this.#retract();
      this.#early.forEach((early, step) => {
        if (!isOpen && early.commit === commit) this.#early.delete(step);
      });
    }
    // An edit that has nothing to do with the log leaves here.
    const matters = (write: Write): boolean =>
      log.affected.has(write.state) || claims.has(write) || tracker.has(write.outermost);
    if (!isOpen && log.spare <= 0 && !commit.writes.some(matters)) return;

    const writes = commit.writes.filter((write) => claims.get(write) !== null);
    for (let start = 0, end = 0; start < writes.length; start = end) {
      const first = writes[start];
      const claim = claims.get(first);
      while (writes[end]?.atom === first.atom && claims.get(writes[end]) === claim) end++;
      const valueBefore: ValueOf = (state) =>
        writes.find((write, index) => index >= start && write.state === state)?.before ??
        state.base;
      // An owner that another one interrupts goes on in a step of its own.
      const step = claim?.id ? claim.sequel() : (claim ?? new Step());
      this.#add(step, writes.slice(start, end), valueBefore);
      if (isOpen && step.inLog) this.#early.set(step, { commit, write: first });
    }
    if (isOpen) for (const write of writes) claims.set(write, null);
  }

  #add(step: Step, writes: readonly Write[], valueBefore: ValueOf): void {
    const { log, host } = this;
    const reads: [NamedState, Write['before']][] = [];
    for (const { state, edit, outermost, before } of writes) {
      step.write(state);
      if (edit !== outermost) continue;
      for (const read of this.tracker.take(edit) ?? []) reads.push(read);
      step.culprit ||= edit.mutation.type;
      if (step.answer) continue;
      step.edits.push(edit);
      if (!edit.values) continue;
      const keys = Object.keys(edit.values).filter((key) => key in before);
      (step.overwritten ??= new Map()).set(
        edit,
        Object.fromEntries(keys.map((k) => [k, before[k]])),
      );
    }
    for (const [state, value] of reads)
      step.read(state, log.affected.has(state) ? undefined : value);

    const isAffected = host.needs(step) || step.touches(log.affected);
    if (!isAffected && log.spare <= 0) return;
    log.add(step, isAffected, valueBefore);
    host.recorded?.(step, writes);
    if (!isAffected && !log.spare) host.full();
    else if (log.isLong) host.long();
  }
}
