import { AbstractControl, FormArray, FormControl, FormRecord } from '@angular/forms';
import { ɵchildOf, ɵDictionary, ɵequal, ɵisObject, ɵmatchRows } from 'ngx-ioc-state';
import { childrenOf, emptyLike, RowMaker } from './row-maker';

/** Each parent is brought up to date once, after its children. */
const QUIETLY = { emitEvent: false, onlySelf: true };

/**
 * Moves values between a state and a tree of controls. It remembers the state's value for each
 * control, so it can tell which side changed, and keep the parts that have no control.
 */
export class FormMirror {
  readonly #root: AbstractControl;
  readonly #rows: RowMaker;
  readonly #agreed = new WeakMap<AbstractControl, unknown>();

  constructor(root: AbstractControl, rows: RowMaker) {
    this.#root = root;
    this.#rows = rows;
  }

  /** The value that was last shown or read. */
  get agreed(): unknown {
    return this.#agreed.get(this.#root);
  }

  /** Says whether any control changed. With `all`, also those whose part of the value has not. */
  show(value: unknown, all = false): boolean {
    const root = this.#root;
    this.#rows.study(root);
    const changed = this.#show(root, '', value, all);
    if (changed) root.parent?.updateValueAndValidity({ emitEvent: false });
    return changed;
  }

  /** Like `show`, and also forgets what is not a value yet: half a date, or text before a blur. */
  wipe(value: unknown): void {
    this.show(value, true);
    this.#root.reset(this.#root.getRawValue(), { emitEvent: false });
  }

  /** The agreed value with the form's changes. Parts that it has not changed keep their identity. */
  read(control = this.#root, isNew = false): unknown {
    isNew ||= !this.#agreed.has(control);
    const old = this.#agreed.get(control);
    let value: unknown;
    if (control instanceof FormControl) {
      value = isNew || !ɵequal(control.value, shownFor(control, old)) ? control.value : old;
    } else if (control instanceof FormArray) {
      const rows = control.controls.map((row) => this.read(row, isNew));
      value = !isNew && ɵequal(rows, old ?? []) ? old : rows;
    } else {
      value = this.#readGroup(control, old, isNew);
    }
    this.#agreed.set(control, value);
    return value;
  }

  #readGroup(group: AbstractControl, old: unknown, isNew: boolean): unknown {
    const entries = childrenOf(group, '').map(
      ([name, child]) => [name, this.read(child, isNew)] as const,
    );
    const changes = entries.filter(([name, value]) => !Object.is(value, ɵchildOf(old, name)));
    if (group instanceof FormRecord) {
      const isSame = !changes.length && entries.length === Object.keys(old ?? {}).length;
      return isSame && !isNew ? old : Object.fromEntries(entries);
    }
    if (!changes.length && !isNew) return old;
    // The first edit of an object that was `null` makes a whole one.
    return ɵisObject(old)
      ? { ...old, ...Object.fromEntries(changes) }
      : this.#readGroup(group, {}, true);
  }

  #show(control: AbstractControl, path: string, value: unknown, all: boolean): boolean {
    // A control that differs from a value which has not changed holds an edit that is on its way.
    if (!all && this.#agreed.has(control) && Object.is(this.#agreed.get(control), value))
      return false;
    this.#agreed.set(control, value);

    if (control instanceof FormControl) {
      // Writing an equal value would move the caret, and turn `1.0` into `1`.
      const shown = shownFor(control, value);
      if (ɵequal(control.value, shown)) return false;
      control.setValue(shown, QUIETLY);
      return true;
    }
    let changed =
      control instanceof FormArray
        ? this.#arrange(control, path, Array.isArray(value) ? value : [])
        : control instanceof FormRecord &&
          this.#rekey(control, path, { ...(value as ɵDictionary) });
    for (const [name, child, childPath] of childrenOf(control, path)) {
      changed = this.#show(child, childPath, ɵchildOf(value, name), all) || changed;
    }
    if (changed) control.updateValueAndValidity(QUIETLY);
    return changed;
  }

  /** A row's controls move with it, and so do its focus and touched state. */
  #arrange(array: FormArray, path: string, rows: readonly unknown[]): boolean {
    const old = [...array.controls];
    const matches = ɵmatchRows(
      old.map((row) => this.#agreed.get(row)),
      rows,
    );
    // Controls that the app has made, and that show no row yet, come before new ones.
    const spare = old.filter((row, index) => !this.#agreed.has(row) && !matches.includes(index));
    const next = matches.map(
      (from, index) => old[from] ?? spare.shift() ?? this.#rows.make(array, path, rows[index]),
    );
    if (ɵequal(old, next)) return false;

    // The array's own methods would validate the whole form for each row.
    array.controls.length = 0;
    for (const row of next) {
      array.controls.push(row);
      row.setParent(array);
    }
    return true;
  }

  #rekey(record: FormRecord, path: string, value: ɵDictionary): boolean {
    const gone = Object.keys(record.controls).filter((name) => !Object.hasOwn(value, name));
    const added = Object.keys(value).filter((name) => !Object.hasOwn(record.controls, name));
    for (const name of gone) record.removeControl(name, QUIETLY);
    for (const name of added) {
      record.addControl(name, this.#rows.make(record, path, value[name]), QUIETLY);
    }
    return gone.length + added.length > 0;
  }
}

/** An absent key shows as empty. The control's own default may be the last user's text. */
function shownFor(control: FormControl, value: unknown): unknown {
  return value === undefined ? emptyLike(control.defaultValue) : value;
}
