import { computed, WritableSignal } from '@angular/core';
import { IocStateError } from '../errors';
import { PathIn, ValueAt, valueAt } from '../state/path';
import { Dictionary, isContainer } from '../draft/values';
import { requireState } from '../store/named-state';
import { StateOwner } from '../store/state-owner';
import { carryEdit } from './carry-edit';
import { Twins } from './twins';

/**
 * A key or path as a `WritableSignal` whose `set` and `update` are the mutation `<name>.<key>`.
 * It fits `[(ngModel)]`, `model()` inputs and Signal Forms.
 *
 * @example
 * readonly city = field(this, 'address', 'city');
 * readonly profileForm = form(field(this, 'profile'));
 */
export function field<S extends object, K extends keyof S>(
  service: StateOwner<S>,
  key: K,
): WritableSignal<S[K]>;
export function field<S extends object, K extends keyof S, const P extends readonly PropertyKey[]>(
  service: StateOwner<S>,
  key: K,
  ...path: PathIn<S[K], P>
): WritableSignal<ValueAt<S[K], P>>;
export function field(service: object, ...path: PropertyKey[]): WritableSignal<unknown> {
  const state = requireState(service, 'field()');
  const type = state.typeOf(String(path[0]));
  const source = state.signalAt(path);
  const twins = new Twins();
  let last: unknown;
  const read = computed(() => (last = twins.twinOf(source(), last)));

  /** With `before`, a replay repeats only the difference. */
  const write = (given: unknown, before?: unknown): void => {
    const value = twins.originalOf(state.detach(given));
    const isEdit = isContainer(before);
    const apply = (): void => {
      const found = isEdit ? valueAt(state.peek(), path) : before;
      // Only a key of the state itself can be a collection, with ids of its own.
      const next = carryEdit(state, path.length > 1 ? '' : path[0], before, value, found);
      const parent = valueAt(state.openDraft(), path.slice(0, -1));
      if (!isContainer(parent)) {
        const where = [state.name, ...path.slice(0, -1)].map(String).join('.');
        throw new IocStateError('BAD_OPTION', `field() cannot write inside "${where}"`);
      }
      (parent as Dictionary)[path.at(-1)!] = next;
    };
    const values = path.length === 1 && !isEdit ? { [path[0]]: value } : undefined;
    state.committer.mutate({ state, mutation: { type, payload: value }, apply, values });
  };

  // Angular recognises a writable signal by its `set`; the rest of the type is a compile-time brand.
  return Object.assign(read, {
    set: (value: unknown) => write(value),
    update: (change: (value: unknown) => unknown) => {
      const before = valueAt(state.peek(), path);
      write(change(twins.twinOf(before, last)), before);
    },
    asReadonly: () => source,
  }) as WritableSignal<unknown>;
}
