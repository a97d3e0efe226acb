import {
  getActiveConsumer,
  producerAccessed,
  REACTIVE_NODE,
  ReactiveNode,
  setActiveConsumer,
} from '@angular/core/primitives/signals';

/** Runs `work`, and lets its caller depend on what it read only if `keep` then says so. */
export function trackIf<R>(work: () => R, keep: () => boolean): R {
  const caller = getActiveConsumer();
  if (!caller) return work();
  const reads = new Set<ReactiveNode>();
  const spy: ReactiveNode = Object.create(REACTIVE_NODE);
  spy.consumerAllowSignalWrites = caller.consumerAllowSignalWrites;
  spy.consumerOnSignalRead = (node) => reads.add(node as ReactiveNode);
  setActiveConsumer(spy);
  try {
    return work();
  } finally {
    setActiveConsumer(caller);
    if (keep()) reads.forEach(producerAccessed);
  }
}
