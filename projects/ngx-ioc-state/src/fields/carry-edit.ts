import { carry, CarryOptions } from '../replay/carry';
import { Entries, keyByValue } from '../replay/entries';
import { NamedState } from '../store/named-state';

/**
 * `found`, with a form's edit from `before` to `after`. A replay repeats only that difference, and
 * so leaves out a failed change. `key` names the value, if it is a key of the state itself.
 */
export function carryEdit(
  state: NamedState,
  key: PropertyKey,
  before: unknown,
  after: unknown,
  found: unknown,
): unknown {
  if (Object.is(found, before)) return after;
  return carry(state, { [key]: before }, { [key]: after }, { [key]: found }, { align })[key];
}

/** A form edits a row in its place, so one with no id is still that row once its value differs. */
const align: CarryOptions['align'] = (old, next, mine) => {
  const values = old.map((row) => keyByValue(row));
  const [to, onto] = [next, mine].map((rows) => byOrigin(values, rows));
  if (!to || !onto) return undefined;
  const losesEdit = values.some(
    (value, from) => to.has(from) && !onto.has(from) && keyByValue(to.get(from)) !== value,
  );
  return losesEdit ? undefined : [new Map(old.entries()), to, onto];
};

/** Rows by the index of the old value that each continues, unless that cannot be told. */
function byOrigin(old: readonly unknown[], rows: readonly unknown[]): Entries | undefined {
  const values = rows.map((row) => keyByValue(row));
  // First those that stayed where they were, since a list may hold one value twice.
  const free = new Map<unknown, number[]>();
  old.forEach((value, from) => {
    if (value !== values[from] && !free.get(value)?.push(from)) free.set(value, [from]);
  });
  const origins = values.map((value, at) => (value === old[at] ? at : free.get(value)?.shift()));

  const gone = [...free.values()].flat().sort((a, b) => a - b);
  const fresh = origins.filter((from) => from === undefined);
  if (gone.length && fresh.length && gone.length !== fresh.length) return undefined;
  // An added row gets a key that is no other's.
  return new Map(rows.map((row, at) => [origins[at] ?? gone.shift() ?? {}, row]));
}
