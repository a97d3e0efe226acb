import { ChangeDetectorRef } from '@angular/core';
import { AbstractControl } from '@angular/forms';
import {
  InjectorOption,
  IocStateError,
  StateOwner,
  ɵambientInjector,
  ɵcarryEdit,
  ɵrequireState,
} from 'ngx-ioc-state';
import { FormMirror } from './form-mirror';
import { RowMaker } from './row-maker';

/**
 * What a form for a `T` may hold: any of its parts, each of which may be empty.
 *
 * @example
 * const value: FormValue<{ city: string; zip: number }> = { city: null };
 */
export type FormValue<T> =
  | null
  | undefined
  | (T extends string
      ? string
      : T extends number
        ? number
        : T extends readonly (infer Row)[]
          ? readonly FormValue<Row>[]
          : T extends object
            ? { [K in keyof T]?: FormValue<T[K]> }
            : T);

/**
 * The options of {@link syncForm}.
 *
 * @example
 * const options: SyncFormOptions = { createRow: () => new FormControl('', Validators.required) };
 */
export interface SyncFormOptions extends InjectorOption {
  /**
   * Makes the controls for a row that a `FormArray` or `FormRecord` lacks. `path` names that list,
   * with no indexes: `'orders.lines'`. By default a row is like the first that the list has held.
   */
  createRow?(path: string): AbstractControl | undefined;
}

/**
 * Keeps a reactive form and a key in step, both ways. An edit is the mutation `<name>.<key>`, and a
 * control is written only when its value differs. Returns a function that stops it.
 *
 * @example
 * readonly form = inject(NonNullableFormBuilder).group({ city: '', zip: '' });
 * constructor() {
 *   syncForm(inject(Profile), 'address', this.form);
 * }
 */
export function syncForm<S extends object, K extends keyof S>(
  service: StateOwner<S>,
  key: K,
  // In a plain class the key's type depends on `this`, which only the second test sees through.
  control: AbstractControl &
    NoInfer<{ getRawValue(): FormValue<S[K]> } | { patchValue(value: S[K]): void }>,
  { createRow, injector = ɵambientInjector() }: SyncFormOptions = {},
): () => void {
  const state = ɵrequireState(service, 'syncForm()');
  const { committer } = state;
  const type = state.typeOf(String(key));
  if (!(control instanceof AbstractControl)) {
    throw new IocStateError(
      'BAD_OPTION',
      `syncForm() of "${type}" needs a reactive form's control`,
    );
  }
  const mirror = new FormMirror(control, new RowMaker(createRow));
  // Controls are no signals, so a template that lists rows has to be told of new ones.
  const view = injector?.get(ChangeDetectorRef, null);

  const show = (): void =>
    committer.guard(() => mirror.show(state.peek()[key]) && view?.markForCheck());

  const save = (): void => {
    const before = mirror.agreed;
    const after = mirror.read();
    if (Object.is(before, after)) return;
    const apply = (): void =>
      state.assign({ [key]: ɵcarryEdit(state, key, before, after, state.peek()[key]) });
    committer.guard(() => state.edit(type, [after], apply));
    // A plugin may have refused it.
    show();
  };

  const subscription = state.listen([key]).subscribe(show);
  subscription.add(control.valueChanges.subscribe(save));
  return state.hook(
    {
      reset: () => {
        mirror.wipe(state.peek()[key]);
        view?.markForCheck();
      },
      ended: () => subscription.unsubscribe(),
    },
    injector,
  );
}
