import { IocStateError } from '../errors';
import { hide, isContainer } from './values';

/** A cache, not state: `Object.isFrozen` cannot tell whether an object's children are frozen. */
const deeplyFrozen = /* @__PURE__ */ new WeakSet<object>();

/** Makes writes outside a mutation throw. Only development builds call this. */
export function freeze(state: object, stateName: string): void {
  const pending: unknown[] = [state];
  const refuse = (): never => {
    throw new IocStateError('FROZEN_WRITE', `a Map or Set in "${stateName}"`);
  };
  const add = (child: unknown): void => {
    // WeakSet.has accepts any value, and says no to primitives.
    if (!deeplyFrozen.has(child as object) && isContainer(child)) pending.push(child);
  };

  for (let value; (value = pending.pop() as object | undefined);) {
    deeplyFrozen.add(value);
    if (value instanceof Map || value instanceof Set) {
      if (Object.isExtensible(value)) {
        for (const method of ['set', 'add', 'delete', 'clear']) hide(value, method, refuse);
      }
      value.forEach(add);
    } else {
      (Array.isArray(value) ? value : Object.values(value)).forEach(add);
    }
    Object.freeze(value);
  }
}
