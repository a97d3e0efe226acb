// No public API reports what code has read, so this file knows Angular's signal primitives.
import { computed, signal } from '@angular/core';
import {
  getActiveConsumer,
  REACTIVE_NODE,
  ReactiveNode,
  setActiveConsumer,
} from '@angular/core/primitives/signals';
import { WatchNode } from '../state/watch-node';
import { NamedState } from '../store/named-state';

/** A node's private fields. Its sources are an array up to Angular 20.1, then a linked list. */
interface NodeInternals {
  value?: unknown;
  producerNode?: ReactiveNode[];
  producers?: Link;
}
interface Link {
  producer: ReactiveNode;
  nextProducer?: Link;
}

/** Notes the signals that code reads. It keeps nothing, and costs nothing, while none is read. */
export class SignalSpy {
  /** False if this Angular's private fields are not as expected. Any state may then be read. */
  readonly works: boolean;
  #nodes: Set<ReactiveNode> | undefined;
  #consumer: ReactiveNode | undefined;

  constructor() {
    const node = new WatchNode(this);
    const source = signal(node);
    const inner = computed(source);
    const outer = computed(() => !inner() || true);
    // Read first, since a cached value is the case that needs the private fields.
    outer();
    this.run(outer);
    this.works = this.#owners().has(this);
  }

  run<R>(work: () => R): R {
    this.#consumer ??= Object.assign(Object.create(REACTIVE_NODE), {
      consumerAllowSignalWrites: true,
      consumerOnSignalRead: (node: ReactiveNode) => (this.#nodes ??= new Set()).add(node),
    });
    const caller = setActiveConsumer(this.#consumer!);
    try {
      return work();
    } finally {
      setActiveConsumer(caller);
    }
  }

  /** The states that were read since the last call, directly or through any computed. */
  take(): NamedState[] | undefined {
    return this.#nodes && [...this.#owners()].filter((owner) => owner instanceof NamedState);
  }

  #owners(): Set<object> {
    const nodes = this.#nodes ?? new Set();
    const owners = new Set<object>();
    this.#nodes = this.#consumer = undefined;
    for (const node of nodes) {
      const { value, producerNode, producers } = node as NodeInternals;
      if (value instanceof WatchNode) owners.add(value.owner);
      producerNode?.forEach((producer) => nodes.add(producer));
      for (let link = producers; link; link = link.nextProducer) nodes.add(link.producer);
    }
    return owners;
  }
}

/** In an effect: runs `work`, and gives `see` the last value of each signal that it reads itself. */
export function watchReads<R>(work: () => R, see: (value: unknown) => void): R {
  const consumer = getActiveConsumer()!;
  const { consumerOnSignalRead } = consumer;
  const nodes = new Set<unknown>();
  consumer.consumerOnSignalRead = (node) => nodes.add(node);
  try {
    return work();
  } finally {
    consumer.consumerOnSignalRead = consumerOnSignalRead;
    for (const node of nodes) see((node as NodeInternals).value);
  }
}
