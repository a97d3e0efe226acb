// The only file that knows Angular's signal primitives. No public API reports what code has read.
import {
  getActiveConsumer,
  producerAccessed,
  REACTIVE_NODE,
  ReactiveNode,
  setActiveConsumer,
} from '@angular/core/primitives/signals';
import { WatchNode } from '../state/watch-node';
import { NamedState } from '../store/named-state';

/** Runs `work`, adding the signals that it reads to `reads` instead of to its caller. */
function capture<R>(work: () => R, reads: Set<ReactiveNode>, allowWrites: boolean): R {
  const spy: ReactiveNode = Object.create(REACTIVE_NODE);
  spy.consumerAllowSignalWrites = allowWrites;
  spy.consumerOnSignalRead = (node) => reads.add(node as ReactiveNode);
  const caller = setActiveConsumer(spy);
  try {
    return work();
  } finally {
    setActiveConsumer(caller);
  }
}

/** Whether a template, effect or computed is running. */
export function isTracking(): boolean {
  return !!getActiveConsumer();
}

/** Runs `work`, and lets its caller depend on what it read only if `keep` then says so. */
export function trackIf<R>(work: () => R, keep: () => boolean): R {
  const caller = getActiveConsumer();
  if (!caller) return work();
  const reads = new Set<ReactiveNode>();
  try {
    return capture(work, reads, caller.consumerAllowSignalWrites);
  } finally {
    if (keep()) reads.forEach(producerAccessed);
  }
}

/** A node's fields that lead to its sources: an array up to Angular 20.1, then a linked list. */
interface NodeInternals {
  value?: unknown;
  producerNode?: ReactiveNode[];
  producers?: Link;
}
interface Link {
  producer: ReactiveNode;
  nextProducer?: Link;
}

/** Runs `work`, and adds each state that it read, directly or through any computed, to `states`. */
export function collectStatesRead<R>(work: () => R, states: Set<NamedState>): R {
  const nodes = new Set<ReactiveNode>();
  const result = capture(work, nodes, true);
  for (const node of nodes) {
    const { value, producerNode, producers } = node as NodeInternals;
    if (value instanceof WatchNode && value.owner instanceof NamedState) states.add(value.owner);
    producerNode?.forEach((producer) => nodes.add(producer));
    for (let link = producers; link; link = link.nextProducer) nodes.add(link.producer);
  }
  return result;
}
