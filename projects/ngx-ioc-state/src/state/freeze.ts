// Only development builds use this file.
import { nodeOf } from '../draft/draft-node';
import { hide, isContainer, isKeyed, isPlainObject } from '../draft/values';
import { IocStateError } from '../errors';

const KEYED_WRITES = ['set', 'add', 'delete', 'clear', 'getOrInsert', 'getOrInsertComputed'];

/** A cache, not state: `Object.isFrozen` cannot tell whether an object's children are frozen. */
const deeplyFrozen = /* @__PURE__ */ new WeakSet<object>();
/** How many keys each row had when it was locked. */
const keyCounts = /* @__PURE__ */ new WeakMap<object, number>();

/** Makes writes outside a mutation throw. What is under a symbol or a hidden key is left alone. */
export function freeze(state: object, stateName: string): void {
  const found: object[] = [];
  const rows = new Set<unknown>();
  const add = (child: unknown): void => {
    // WeakSet.has accepts any value, and says no to primitives.
    if (deeplyFrozen.has(child as object) || !isContainer(child)) return;
    deeplyFrozen.add(child);
    found.push(child);
  };

  add(state);
  for (const value of found) {
    if (isKeyed(value)) {
      value.forEach((child, key) => (add(child), add(key)));
    } else if (Array.isArray(value)) {
      value.forEach((row) => {
        if (deeplyFrozen.has(row)) warnOfAddedKey(row, stateName);
        if (!keyCounts.has(row) && isPlainObject(row)) rows.add(row);
        add(row);
      });
    } else {
      // No getter is run.
      for (const key of Object.keys(value)) add(Object.getOwnPropertyDescriptor(value, key)!.value);
    }
  }

  for (const value of found) {
    // A draft that was kept in an instance, and taken out again, refuses writes by itself.
    if (nodeOf(value)) continue;
    if (isKeyed(value) && Object.isExtensible(value)) refuseWrites(value, stateName);
    if (rows.has(value)) lock(value);
    else Object.freeze(value);
  }
}

/** Signal Forms adds a symbol to each object in an array, so a row has to stay extensible. */
function lock(row: object): void {
  for (const key of Reflect.ownKeys(row)) {
    const isData = 'value' in Object.getOwnPropertyDescriptor(row, key)!;
    Object.defineProperty(row, key, { configurable: false, ...(isData && { writable: false }) });
  }
  keyCounts.set(row, Object.keys(row).length);
}

/** Finds afterwards the one write that `lock` cannot refuse. */
function warnOfAddedKey(row: object, stateName: string): void {
  const count = keyCounts.get(row);
  if (count === undefined) return;
  const keys = Object.keys(row);
  if (keys.length === count) return;
  lock(row);
  console.warn(
    `ngx-ioc-state: "${keys.at(-1)}" was added in place to a row of "${stateName}", so nothing heard of it. Add it in a mutation, through the draft.`,
  );
}

function refuseWrites(keyed: object, stateName: string): void {
  const refuse = (): never => {
    throw new IocStateError('FROZEN_WRITE', `a Map or Set in "${stateName}"`);
  };
  for (const method of KEYED_WRITES) if (method in keyed) hide(keyed, method, refuse);
}
