import { computed, Signal, signal, untracked } from '@angular/core';
import {
  InjectorOption,
  IocStateError,
  StateOwner,
  ɵambientInjector,
  ɵrequireState,
  ɵWrite,
} from 'ngx-ioc-state';
import { Direction, EMPTY, TimelineRules } from './timeline';

/**
 * The options of {@link undoable}.
 *
 * @example
 * undoable(this, { keys: ['text'], limit: 50, groupMs: 500 });
 */
export interface UndoableOptions<S> extends InjectorOption {
  /** The keys to track. The default is all; the others are left alone. */
  keys?: readonly (keyof S & string)[];
  /** How many steps to keep. The default is 100. */
  limit?: number;
  /** Edits less than this far apart are one step. The default is 0: never. */
  groupMs?: number;
}

/**
 * A state's undo history.
 *
 * @example
 * // <button [disabled]="!history.canUndo()" (click)="history.undo()">Undo</button>
 * const history: Undoable = undoable(editor);
 */
export interface Undoable {
  /** Takes back one step, as the mutation `<name>.undo`. With none, it does nothing. */
  undo(): void;
  /** Makes an undone step again, as the mutation `<name>.redo`. */
  redo(): void;
  /** Forgets all steps. The state stays as it is. */
  clear(): void;
  readonly canUndo: Signal<boolean>;
  readonly canRedo: Signal<boolean>;
}

/**
 * What {@link undoable} returns: an {@link Undoable} that can make many edits one step.
 *
 * @example
 * // <input type="range" (pointerdown)="history.beginGroup()" (change)="history.endGroup()" />
 * const history: GroupingUndoable = undoable(editor);
 */
export interface GroupingUndoable extends Undoable {
  /** Makes all edits from now on one step. Groups do not nest: this ends one that is open. */
  beginGroup(): void;
  /** Ends the open group, if there is one. So do `undo`, `redo` and `clear`. */
  endGroup(): void;
}

/**
 * Records each commit that changes the given keys as one step that can be undone.
 *
 * @example
 * readonly history = undoable(this, { keys: ['title', 'notes'], groupMs: 500 });
 */
export function undoable<S extends object>(
  service: StateOwner<S>,
  {
    keys,
    limit = 100,
    groupMs = 0,
    injector = ɵambientInjector(),
  }: NoInfer<UndoableOptions<S>> = {},
): GroupingUndoable {
  const state = ɵrequireState(service, 'undoable()');
  if (!(limit >= 1 && groupMs >= 0)) {
    throw new IocStateError(
      'BAD_OPTION',
      `undoable "${state.name}" needs limit >= 1, groupMs >= 0`,
    );
  }
  const { committer } = state;
  let group: object | undefined;
  /** Writes of the open commit whose group ended before the commit did. */
  const grouped = new WeakMap<ɵWrite, object>();
  const rules = new TimelineRules(keys, limit, groupMs, (write) => grouped.get(write) ?? group);
  const timeline = signal(EMPTY);
  /** Writes of the open commit that came before a `clear()`, and so are no step. */
  const cleared = new WeakSet<ɵWrite>();

  const openWrites = (): ɵWrite[] => committer.commit?.writesByState().get(state) ?? [];
  const after = (writes: readonly ɵWrite[]): typeof EMPTY =>
    rules.after(
      untracked(timeline),
      writes.filter((write) => !cleared.has(write)),
    );
  const record = (writes: readonly ɵWrite[]): void => timeline.set(after(writes));

  const setGroup = (next?: object): void => {
    // A replay repeats a mutation's calls, but the user's gesture has moved on.
    if (committer.commit?.rehearsal) return;
    if (group) for (const write of openWrites()) grouped.set(write, grouped.get(write) ?? group);
    group = next;
  };

  const go = (direction: Direction): void => {
    setGroup();
    const step = after(openWrites())[direction].at(-1);
    if (!step) return;
    const mutation = { type: state.typeOf(direction), payload: undefined };
    const keeps = direction === 'undo' ? step.first : step.last;
    // The write is read when this is applied, since a rollback may correct it and replay this.
    const apply = (): void =>
      state.replace(rules.merge(state.peek(), direction === 'undo' ? keeps.before : keeps.after));
    rules.moves.set(mutation, direction);
    committer.mutate({ state, mutation, apply, keeps, origin: 'history' });
  };

  const clear = (): void => {
    setGroup();
    for (const write of openWrites()) cleared.add(write);
    untracked(() => timeline.set(EMPTY));
  };

  const keeps = (): ɵWrite[] => {
    const { undo, redo } = untracked(timeline);
    return [...undo, ...redo].flatMap(({ first, last, movedBy = last }) => [first, last, movedBy]);
  };
  const claims = (key: PropertyKey): 'undoable' | false =>
    (!keys || keys.some((tracked) => tracked === key)) && 'undoable';
  state.hook({ committed: record, keeps, claims, reset: clear, ended: clear }, injector);
  return {
    undo: () => go('undo'),
    redo: () => go('redo'),
    clear,
    beginGroup: () => setGroup({}),
    endGroup: () => setGroup(),
    canUndo: computed(() => timeline().undo.length > 0),
    canRedo: computed(() => timeline().redo.length > 0),
  };
}
