import { Dictionary } from '../draft/values';
import { WatchNode } from './watch-node';

export type Selector<T = unknown> = (state: Dictionary) => T;

/**
 * Runs a selector and passes `depend` the node of each top-level key that it reads. One that
 * reads no key, lists the keys or returns the state itself depends on the root, even if it throws.
 */
export function runSelector<T>(
  selector: Selector<T>,
  state: Dictionary,
  root: WatchNode,
  depend: (node: WatchNode) => void,
): T | Dictionary {
  let readsKeys = false;
  let readsAll = false;
  const spy = new Proxy(state, {
    get: (_, key) => ((readsKeys = true), depend(root.child(key)), state[key]),
    has: (_, key) => ((readsAll = true), key in state),
    getOwnPropertyDescriptor: (_, key) => (
      (readsAll = true),
      Reflect.getOwnPropertyDescriptor(state, key)
    ),
    ownKeys: () => ((readsAll = true), Reflect.ownKeys(state)),
  });
  try {
    const result = selector(spy);
    readsAll ||= result === spy;
    return result === spy ? state : result;
  } finally {
    if (readsAll || !readsKeys) depend(root);
  }
}
