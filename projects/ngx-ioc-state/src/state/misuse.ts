// Explains mistakes that would otherwise be cryptic or silent. Only development builds call these.
import { IocStateError } from '../errors';
import { nodeOf } from '../draft/draft-node';
import { childOf, isContainer, isPlainObject, markDeeply } from '../draft/values';

/** What V8, SpiderMonkey and JavaScriptCore say about a write to a frozen object. */
const FROZEN =
  /read.?only|not extensible|non-writable|non-configurable|(cannot|unable to) delete property/i;

/** Replaces the engine's bare TypeError with one that names the member and the fix. */
export function explainFrozenWrite(error: unknown, type: string, field?: string): unknown {
  const isFrozenWrite =
    error instanceof IocStateError
      ? error.code === 'FROZEN_WRITE' && !error.cause
      : childOf(error, 'name') === 'TypeError' && FROZEN.test(String(error));
  if (!isFrozenWrite) return error;
  const culprit = field ? `"${type}", after reading "${field}"` : `"${type}"`;
  return new IocStateError('FROZEN_WRITE', culprit, { cause: error });
}

/** Notices a callback that returned new values, as a reducer does, and left its draft as it was. */
export function warnOfReducer(
  returned: unknown,
  before: object,
  after: () => unknown,
  culprit: string,
): void {
  if (nodeOf(returned) || !isPlainObject(returned)) return;
  if (!Object.keys(returned).some((key) => key in before) || after() !== before) return;
  console.warn(
    `ngx-ioc-state: the callback of ${culprit} returned an object, which is ignored. Edit the draft in place, or pass the object instead of a callback.`,
  );
}

/** A getter is read once, when its object is first copied, and then keeps that value. */
export function warnOfGetters(defaults: object, stateName: string): void {
  markDeeply(defaults, new WeakSet(), (container) => {
    if (!isPlainObject(container)) return;
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(container))) {
      if (!get) continue;
      console.warn(
        `ngx-ioc-state: "${key}" in the defaults of "${stateName}" is a getter, which will keep its first value. Derive it with signal((state) => ...) instead.`,
      );
    }
  });
}

/**
 * Notes what a mutation's arguments hold. The result warns if that has changed, which only a write
 * that bypassed the draft can do. A replay would repeat it on an object that states hold by then.
 */
export function watchArguments(args: readonly unknown[], type: string): () => void {
  const contents = new Map<object, unknown[]>();
  const pending = new Set(args);
  for (const value of pending) {
    // A write to a frozen one throws.
    if (!isContainer(value) || Object.isFrozen(value)) continue;
    const children = childrenOf(value);
    contents.set(value, children);
    for (const child of children) if (isContainer(child)) pending.add(child);
  }

  return () => {
    for (const [value, before] of contents) {
      const after = childrenOf(value);
      if (after.length === before.length && after.every((x, i) => Object.is(x, before[i])))
        continue;
      console.warn(
        `ngx-ioc-state: "${type}" wrote to one of its arguments, which is not safe to replay. Insert it, and edit it through the draft.`,
      );
      break;
    }
  };
}

function childrenOf(container: object): unknown[] {
  const isIterable = container instanceof Map || container instanceof Set;
  return isIterable ? [...container.values()] : Object.values(container);
}
