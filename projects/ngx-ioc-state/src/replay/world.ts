import { Dictionary } from '../draft/values';
import { Change, Edit, NamedState, Write } from '../store/named-state';
import { layBeneath, OnFailure } from './held';
import { Log } from './log';
import { addMark, Mark, Past } from './marks';
import { resultsOf, Stage } from './stage';
import { Answer, Step, ValueOf, Values } from './step';

/**
 * Running an answer again takes a world without its held changes, whose own answers take more. From
 * this depth on, those changes are left in, which only one that is not idempotent can tell.
 */
const MAX_DEPTH = 3;

/** What a replay that will become the truth tells its caller. */
export interface Witness {
  /** A step is about to run on other values than it first did. */
  reapplying?(step: Step, edit: Edit, before: Dictionary): void;
  /** A step has written or read a state, perhaps for the first time. */
  touched(step: Step, state: NamedState, writes: boolean): void;
  failed: OnFailure;
}

/**
 * The states as they would be without some steps of the log. It keeps its place, so that asking
 * again runs only the steps that have come since.
 */
export class World implements Past {
  values: Values = new Map();
  marks: Mark[] = [];
  skipped: ReadonlySet<Step> = new Set();
  readonly depth: number;
  /** The id of the next step to run. */
  #cursor = Infinity;
  /** Up to this id it is its parent. */
  #start = Infinity;
  #corrections = new WeakMap<Write, Change>();
  #child: World | undefined;

  /** With `only`, steps that touch none of those states do not run. */
  constructor(
    readonly log: Log,
    readonly stage: Stage,
    readonly parent: Past = log,
    readonly only?: ReadonlySet<NamedState>,
    readonly witness?: Witness,
  ) {
    this.depth = parent.depth + 1;
  }

  readonly valueOf: ValueOf = (state) =>
    this.values.get(state) ?? this.log.base.get(state) ?? this.stage.realValue(state);

  markAt(id: number): Mark {
    return (
      this.marks.findLast((mark) => mark.id <= id) ?? this.parent.markAt(Math.min(id, this.#start))
    );
  }

  view(write: Write): Change {
    return this.#corrections.get(write) ?? this.parent.view(write);
  }

  forget(state: NamedState): void {
    for (const { values } of [this, ...this.marks]) values.delete(state);
    this.#child?.forget(state);
  }

  /**
   * Goes to just before the step `end`, without the steps in `left`. `changed` is the id of one
   * that is not what the parent ran. Gives the writes that features hold, for `view`.
   */
  goTo(left: ReadonlySet<Step>, end = this.log.nextId, changed = end): Write[] {
    const { parent } = this;
    const fork = Math.min(
      changed,
      firstOnlyIn(left, this.skipped),
      firstOnlyIn(this.skipped, left),
    );
    if (fork < this.#cursor) {
      const borrowed = parent.markAt(Math.min(changed, firstOnlyIn(left, parent.skipped)));
      const own = this.marks.findLast((mark) => mark.id <= fork && mark.id >= borrowed.id);
      const { id, values } = own ?? borrowed;
      this.marks = own ? this.marks.filter((mark) => mark.id < id) : [];
      this.values = new Map(values);
      this.#cursor = id;
      this.#child = undefined;
      if (!own) {
        this.#start = id;
        this.#corrections = new WeakMap();
      }
    }
    this.skipped = left;

    const steps = this.log.between(this.#cursor, end);
    const kept = keptWrites(this.log.base.keys(), steps);
    for (const step of steps) {
      addMark(this.marks, step, () => new Map(this.values));
      if (!this.only || step.touches(this.only)) this.#run(step, kept);
    }
    this.#cursor = end;
    return [...kept.values()].flatMap((writes) => [...writes]);
  }

  #run(step: Step, kept: Map<Edit, Set<Write>>): void {
    const start = new Map(this.values);
    let type: string | undefined;
    const pass = (run: (edit: Edit) => void): void => {
      for (const edit of step.edits) {
        const writes = [...(kept.get(edit) ?? [])];
        const before = writes.map(({ state }) => this.valueOf(state));
        type = edit.mutation.type;
        run(edit);
        writes.forEach((write, i) => {
          const { state } = write;
          this.#corrections.set(write, { state, before: before[i], after: this.valueOf(state) });
        });
      }
    };

    if (step.counts && !this.skipped.has(step)) {
      try {
        if (step.answer) this.#enter(step, this.#receive(step, step.answer));
        else pass((edit) => this.#enter(step, this.#redo(step, edit)));
        if (this.witness) step.threw = false;
        return;
      } catch (error) {
        this.witness?.failed(step, error, type);
        this.values = start;
      }
    }
    pass(() => undefined);
  }

  #enter(step: Step, values: Values): void {
    values.forEach((value, state) => {
      this.witness?.touched(step, state, true);
      // The log lacks the later edits of any other state, so here that one stays as it is.
      if (this.log.base.has(state)) this.values.set(state, value);
    });
  }

  #redo(step: Step, edit: Edit): Values {
    const { stage, witness } = this;
    const { keeps } = edit;
    const real = { ...keeps };
    const valueOf: ValueOf = (state) => step.reads?.get(state) ?? this.valueOf(state);
    const redo = (): void => {
      for (const state of stage.redo(edit)) witness?.touched(step, state, false);
    };
    witness?.reapplying?.(step, edit, valueOf(edit.state));
    if (keeps) Object.assign(keeps, this.view(keeps));
    try {
      return resultsOf(stage.rehearse(valueOf, redo, 'replay', step.reads?.keys()));
    } finally {
      if (keeps) Object.assign(keeps, real);
    }
  }

  #receive(step: Step, answer: Answer): Values {
    const { stage, only, valueOf } = this;
    const held = answer.held.filter(
      (each) => each.counts && !this.skipped.has(each) && (!only || each.touches(only)),
    );
    const removable = held.filter(({ inLog }) => inLog);
    let beneath = valueOf;
    if (removable.length && this.depth < MAX_DEPTH) {
      const child = (this.#child ??= branchOf(this));
      child.goTo(new Set([...this.skipped, ...removable]), step.id);
      beneath = child.valueOf;
    }
    const commit = stage.rehearse(beneath, answer.work, 'replay');
    return held.length
      ? layBeneath(stage, commit, held, beneath, valueOf).values
      : resultsOf(commit);
  }
}

// Outside the class: TypeScript gives one that names itself an alias, which bundlers cannot drop.
function branchOf(world: World): World {
  return new World(world.log, world.stage, world, world.only);
}

function firstOnlyIn(steps: ReadonlySet<Step>, others: ReadonlySet<Step>): number {
  let first = Infinity;
  for (const step of steps) if (!others.has(step)) first = Math.min(first, step.id);
  return first;
}

/** The writes that features or edits hold, by the edit of the log that made each. */
function keptWrites(states: Iterable<NamedState>, steps: readonly Step[]): Map<Edit, Set<Write>> {
  const kept = new Map<Edit, Set<Write>>();
  const add = (write: Write | undefined): unknown =>
    write && kept.set(write.outermost, (kept.get(write.outermost) ?? new Set()).add(write));
  for (const { hooks } of states) {
    for (const each of hooks?.keys() ?? []) for (const write of each.keeps?.() ?? []) add(write);
  }
  for (const { edits } of steps) for (const { keeps } of edits) add(keeps);
  return kept;
}
