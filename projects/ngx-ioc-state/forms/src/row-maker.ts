import {
  AbstractControl,
  AbstractControlOptions,
  FormArray,
  FormControl,
  FormGroup,
  FormRecord,
} from '@angular/forms';
import { ɵisPlainObject } from 'ngx-ioc-state';

/** A control whose children come and go with the data. */
export type List = FormArray | FormRecord;

export function isList(control: AbstractControl): control is List {
  return control instanceof FormArray || control instanceof FormRecord;
}

/** Each child with its path, in which a row has that of its list: `orders.lines`. */
export function childrenOf(
  control: AbstractControl,
  path: string,
): [name: string, child: AbstractControl, path: string][] {
  if (!(control instanceof FormGroup || control instanceof FormArray)) return [];
  return Object.entries<AbstractControl>(control.controls).map(([name, child]) => [
    name,
    child,
    isList(control) ? path : path ? `${path}.${name}` : name,
  ]);
}

/** Makes the controls for rows that the state has and the form lacks. */
export class RowMaker {
  readonly #create: ((path: string) => AbstractControl | undefined) | undefined;
  /** Taken from each list's first row, before a template has added its own validators. */
  readonly #copiers = new Map<string, () => AbstractControl>();

  constructor(create?: (path: string) => AbstractControl | undefined) {
    this.#create = create;
  }

  study(control: AbstractControl, path = ''): void {
    for (const [, child, childPath] of childrenOf(control, path)) {
      if (isList(control) && !this.#copiers.has(path)) this.#copiers.set(path, copierOf(child));
      // The rows of a list in a list have the same path, and another shape.
      if (!isList(control) || !isList(child)) this.study(child, childPath);
    }
  }

  make(list: List, path: string, value: unknown): AbstractControl {
    const copy = list.parent && isList(list.parent) ? undefined : this.#copiers.get(path);
    const row = this.#create?.(path) ?? copy?.() ?? controlFor(value);
    if (list.disabled) row.disable({ emitEvent: false });
    return row;
  }
}

export function emptyLike(value: unknown): unknown {
  if (Array.isArray(value)) return [];
  return typeof value === 'string' ? '' : typeof value === 'boolean' ? false : null;
}

/** Gives a function that makes empty controls of the same shape, with the same validators. */
function copierOf(control: AbstractControl): () => AbstractControl {
  const options: AbstractControlOptions = {
    validators: control.validator,
    asyncValidators: control.asyncValidator,
    updateOn: control.updateOn,
  };
  if (control instanceof FormArray) return () => new FormArray([], options);
  if (control instanceof FormRecord) return () => new FormRecord({}, options);
  if (control instanceof FormControl) {
    const disabled = control.disabled && control.root.enabled;
    const value = emptyLike(control.defaultValue);
    return () => new FormControl({ value, disabled }, { ...options, nonNullable: value !== null });
  }
  const copiers = childrenOf(control, '').map(([name, child]) => [name, copierOf(child)] as const);
  return () =>
    new FormGroup(Object.fromEntries(copiers.map(([name, copy]) => [name, copy()])), options);
}

function controlFor(value: unknown): AbstractControl {
  if (Array.isArray(value)) return new FormArray([]);
  if (!ɵisPlainObject(value)) return new FormControl();
  const children = Object.entries(value).map(([name, child]) => [name, controlFor(child)]);
  return new FormGroup(Object.fromEntries(children));
}
