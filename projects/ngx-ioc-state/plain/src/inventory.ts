import { IocStateError, ɵisContainer, ɵisObject } from 'ngx-ioc-state';

/** What a plain object is made of, sorted by what `stateful` does with it. */
export interface Inventory {
  /** The fields that become state, with their values. */
  readonly data: Record<string, unknown>;
  /** Methods, getters and setters, own or inherited, as the object sees them. */
  readonly behaviour: Map<string, PropertyDescriptor>;
}

export interface MemberNames {
  only?: readonly string[];
  except?: readonly string[];
  cached?: readonly string[];
}

export function isData(value: unknown): boolean {
  return ɵisObject(value)
    ? value instanceof Date || ɵisContainer(value)
    : typeof value !== 'function';
}

/** Whether an own function was written as one of the object's methods, not stored in a field. */
function isOwnMethod(name: string, value: unknown): boolean {
  // A function takes the name of the field that it is written in, or none if the compiler has made
  // that field an assignment. Signals, actions and classes come from elsewhere, and carry members
  // of their own that a wrapper would hide.
  return (
    typeof value === 'function' &&
    (value.name || name) === name &&
    !Object.keys(value).length &&
    !Object.getOwnPropertySymbols(value).length &&
    Object.getOwnPropertyDescriptor(value, 'prototype')?.writable !== false
  );
}

export function takeInventory(target: object, stateName: string, names: MemberNames): Inventory {
  const { only, except = [], cached = [] } = names;
  const fields = new Map<string, unknown>();
  const behaviour = new Map<string, PropertyDescriptor>();
  const seen = new Set(['constructor', ...except]);

  // The last object in the chain is Object.prototype, of whichever realm.
  for (
    let holder = target;
    holder === target || (holder && Object.getPrototypeOf(holder));
    holder = Object.getPrototypeOf(holder)
  ) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (seen.has(name)) continue;
      seen.add(name);
      const { value } = descriptor;
      const isMethod = holder === target ? isOwnMethod(name, value) : typeof value === 'function';
      if (isMethod || !('value' in descriptor)) behaviour.set(name, descriptor);
      // Angular keeps its own bookkeeping on a component, under a name like this.
      else if (holder === target && !name.startsWith('__ng')) fields.set(name, value);
    }
  }

  const expect = (found: boolean, what: string, name: string): void => {
    if (!found) throw new IocStateError('UNKNOWN_MEMBER', `${what} "${name}" in "${stateName}"`);
  };
  for (const name of only ?? [])
    expect(fields.has(name) || except.includes(name), '`only` field', name);
  for (const name of cached) expect(!!behaviour.get(name)?.get, '`cached` getter', name);

  const data = [...fields].filter(([name, value]) => (only ? only.includes(name) : isData(value)));
  return { data: Object.fromEntries(data), behaviour };
}
