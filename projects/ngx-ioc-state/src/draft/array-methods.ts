// The methods that would be wrong or slow through a proxy's traps. All others run as they are.
import { DraftNode, MAX_SLOTS, Method, nodeOf } from './draft-node';
import { watchForIdentity } from './identity-warning';
import { isObject, resumable } from './values';

declare const ngDevMode: unknown;

type List = unknown[];
type Callback = (item: unknown, index: number, list: object) => unknown;

const run = (name: string, list: object, ...args: unknown[]): unknown =>
  Reflect.apply(Reflect.get([], name), list, args);

/** Moves the rows that follow without drafting them. */
function splice(this: object, ...args: List): List {
  const node = nodeOf(this)!;
  const { written, slots = [] } = node;
  const length = node.content['length'] as number;
  const added = args.slice(2).map((item) => node.store(item));
  const removed = node.call('splice', ...args.slice(0, 2), ...added) as List;
  node.scope.isTree = false;
  node.written = written || removed.length + added.length > 0;

  const index = Math.trunc(args[0] as number) || 0;
  const start = index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
  const shift = added.length - removed.length;
  node.slots =
    slots === 'any' || slots.length > MAX_SLOTS
      ? 'any'
      : [
          ...slots.map((key) => (+String(key) >= start ? Number(key) + shift : key)),
          ...added.map((_, offset) => start + offset),
        ];
  return removed.map((item) => node.handOut(item));
}

/** Callbacks get drafts, since they may write to them. */
function visiting(name: string): Method {
  return function (callback: Callback, receiver?: unknown) {
    const node = nodeOf(this)!;
    // For the native error.
    if (typeof callback !== 'function') return run(name, [], callback);
    // The native method would return the rows that it picks as they were, undrafted.
    const picks = /^(filter|find|findLast)$/.test(name);
    const picked: List = [];
    const watch =
      typeof ngDevMode === 'undefined' || ngDevMode ? watchForIdentity(name, callback) : undefined;
    const result = run(name, node.inserted ? this : node.open(), (row: unknown, index: number) => {
      const item = node.child(index, row);
      const answer = callback.call(receiver, item, index, this);
      if (typeof ngDevMode === 'undefined' || ngDevMode) watch?.(item, index, this);
      if (picks && answer) picked.push(item);
      return answer;
    });
    return picks ? (name === 'filter' ? picked : picked[0]) : result;
  };
}

/** Finds an object and its draft alike. */
function searching(name: string): Method {
  return function (item: unknown, ...rest: List) {
    const { content, scope } = nodeOf(this)!;
    const found = run(name, content, item, ...rest);
    // An object that is in the array twice has two drafts, and each finds its own place.
    if (!isObject(item) || (nodeOf(item) && found !== false && found !== -1)) return found;
    const identities = run('map', content, (other: unknown) => scope.identify(other)) as List;
    return run(name, identities, scope.identify(item), ...rest);
  };
}

function* iterate(node: DraftNode): Generator {
  for (let index = 0; index < (node.content['length'] as number); index++) yield node.child(index);
}

export const ARRAY_METHODS = /* @__PURE__ */ createMethods();

function createMethods(): Record<PropertyKey, Method | undefined> {
  const methods: Record<PropertyKey, Method> = {
    splice,
    shift() {
      return splice.call(this, 0, 1)[0];
    },
    unshift(...items: List) {
      splice.call(this, 0, 0, ...items);
      return (this as List).length;
    },
    [Symbol.iterator]() {
      return resumable(iterate(nodeOf(this)!));
    },
  };
  for (const name of ['indexOf', 'lastIndexOf', 'includes']) methods[name] = searching(name);
  for (const name of 'find findLast findIndex findLastIndex filter map forEach some every'.split(
    ' ',
  )) {
    methods[name] = visiting(name);
  }
  return Object.setPrototypeOf(methods, null);
}
