// A Map's and a Set's own methods refuse a proxy as `this`, so a draft has these instead.
import { baseOf, DraftNode, Method } from './draft-node';
import { childOf, isKeyed, isObject, resumable } from './values';

// A Set is a Map without `get` and `set`, whose members are its keys.
type Keyed = Map<unknown, unknown>;
type KeyedMethod = (node: DraftNode, ...args: never[]) => unknown;

const contentOf = (node: DraftNode): Keyed => (node.copy ?? node.base) as Keyed;

/** The key that stands for the same object as `given`. If there is none, the one to add. */
function keyIn(node: DraftNode, given: unknown): unknown {
  const content = contentOf(node);
  if (!isObject(given) || content.has(given)) return given;
  const base = baseOf(given);
  if (content.has(base)) return base;
  if (node.inserted || node.scope.hasCopies) {
    const identity = node.scope.identify(given);
    for (const key of content.keys()) if (node.scope.identify(key) === identity) return key;
  }
  return node.inserted ? node.store(given) : base;
}

/** A key is drafted too, since the mutation may write to it. */
function memberOf(node: DraftNode, key: unknown): unknown {
  if (!isObject(key)) return key;
  const draft = node.handOut(node.members?.get(key) ?? key);
  if (!node.inserted) (node.members ??= new Map()).set(key, draft);
  return draft;
}

function valueOf(node: DraftNode, key: unknown): unknown {
  if (node.base instanceof Set) return memberOf(node, key);
  const value = contentOf(node).get(key);
  const draft = node.handOut(value);
  if (isObject(value) && draft !== value && !node.inserted) (node.open() as Keyed).set(key, draft);
  return draft;
}

function put(node: DraftNode, given: unknown, value?: unknown): object {
  node.scope.assertLive();
  const content = contentOf(node);
  const key = keyIn(node, given);
  const isSet = content instanceof Set;
  const stored = node.store(value);
  if (!content.has(key)) {
    if (isObject(key) && !node.inserted) (node.members ??= new Map()).set(key, node.store(given));
    node.call(isSet ? 'add' : 'set', key, stored);
  } else if (!isSet && !Object.is(content.get(key), stored)) {
    const { written } = node;
    const isAlias =
      !node.inserted && isObject(stored) && baseOf(content.get(key)) === baseOf(stored);
    node.call('set', key, stored);
    node.written = written || !isAlias;
  }
  return node.proxy;
}

/** It goes through the container that changes go to, so it sees them as a native iterator does. */
function* iterate<T>(node: DraftNode, read: (node: DraftNode, key: unknown) => T): Generator<T> {
  for (const key of (node.open() as Keyed).keys()) yield read(node, key);
}

const entryOf = (node: DraftNode, key: unknown): unknown[] => [
  memberOf(node, key),
  valueOf(node, key),
];

function getOrInsertComputed(
  node: DraftNode,
  key: unknown,
  make: (key: unknown) => unknown,
): unknown {
  if (!contentOf(node).has(keyIn(node, key))) put(node, key, make(key));
  return valueOf(node, keyIn(node, key));
}

const METHODS: Record<PropertyKey, KeyedMethod | undefined> = {
  has: (node, key) => contentOf(node).has(keyIn(node, key)),
  get: (node, key) => valueOf(node, keyIn(node, key)),
  set: put,
  add: put,
  delete(node, given) {
    node.scope.assertLive();
    const key = keyIn(node, given);
    node.members?.delete(key);
    return contentOf(node).has(key) && node.call('delete', key);
  },
  clear(node) {
    node.scope.assertLive();
    node.members = undefined;
    if (contentOf(node).size) node.call('clear');
  },
  keys: (node) => resumable(iterate(node, memberOf)),
  values: (node) => resumable(iterate(node, valueOf)),
  entries: (node) => resumable(iterate(node, entryOf)),
  forEach(node, callback: (value: unknown, key: unknown, self: object) => void, receiver) {
    for (const [key, value] of iterate(node, entryOf)) {
      callback.call(receiver, value, key, node.proxy);
    }
  },
  getOrInsertComputed,
  getOrInsert: (node, key, value) => getOrInsertComputed(node, key, () => value),
};

/** `union` and its kin only read, so they run on a real Set of the members' drafts. */
function combine(node: DraftNode, native: Method, other: unknown): unknown {
  const translate = (given: unknown): unknown => {
    const key = keyIn(node, given);
    return contentOf(node).has(key) ? memberOf(node, key) : given;
  };
  const operand = isKeyed(other) ? new Set([...other.keys()].map(translate)) : other;
  return Reflect.apply(native, new Set(iterate(node, memberOf)), [operand]);
}

export function keyedMethod(node: DraftNode, name: PropertyKey): Method | undefined {
  if (name in {}) return undefined;
  const isSet = node.base instanceof Set;
  const method = METHODS[name === Symbol.iterator ? (isSet ? 'values' : 'entries') : name];
  if (method) return (...args) => method(node, ...args);
  // Any other method of a Map refuses the proxy itself.
  const native = isSet && (childOf(Set.prototype, name) as Method | undefined);
  return native ? (other) => combine(node, native, other) : undefined;
}
