import { nodeOf } from '../draft/draft-node';
import { hide, isKeyed, markDeeply } from '../draft/values';
import { IocStateError } from '../errors';

/** A cache, not state: `Object.isFrozen` cannot tell whether an object's children are frozen. */
const deeplyFrozen = /* @__PURE__ */ new WeakSet<object>();

/** Makes writes outside a mutation throw. Only development builds call this. */
export function freeze(state: object, stateName: string): void {
  const refuse = (): never => {
    throw new IocStateError('FROZEN_WRITE', `a Map or Set in "${stateName}"`);
  };
  markDeeply(state, deeplyFrozen, (value) => {
    // A draft that was kept in an instance, and taken out again, refuses writes by itself.
    if (nodeOf(value)) return;
    if (isKeyed(value) && Object.isExtensible(value)) {
      for (const method of [
        'set',
        'add',
        'delete',
        'clear',
        'getOrInsert',
        'getOrInsertComputed',
      ]) {
        if (method in value) hide(value, method, refuse);
      }
    }
    Object.freeze(value);
  });
}
