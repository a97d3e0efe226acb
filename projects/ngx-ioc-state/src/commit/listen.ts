import { untracked } from '@angular/core';
import { Observable, Subscriber } from 'rxjs';
import { Dictionary } from '../draft/values';
import { NodeListener, WatchNode } from '../state/watch-node';
import { Committer } from './committer';

/** A state, or the whole store, as its listeners need it. */
export interface ListenSource {
  readonly committer: Pick<Committer, 'queue' | 'report' | 'version'> & {
    readonly commit: unknown;
  };
  readonly destroyed: boolean;
  /** The source completes these when it is destroyed. */
  readonly subscribers: Set<Subscriber<unknown>>;
  peek(): Dictionary;
}

/** Reads a value out of a state, and adds the nodes that it depends on to `nodes`. */
export type Read = (state: Dictionary, nodes: WatchNode[]) => unknown;

/**
 * The current value, then each change. With `isNodeValue`, `read` names one node and gives that
 * node's own value, so it need not run again.
 */
export function observe(
  source: ListenSource,
  read: Read,
  isNodeValue = false,
): Observable<unknown> {
  return new Observable((subscriber) => {
    const { queue, commit } = source.committer;
    const listener = new Listener(source, subscriber, read, isNodeValue);
    source.subscribers.add(subscriber);
    subscriber.add(listener);

    // The first value is a delivery like any other: what the listener writes waits its turn.
    queue.pause();
    // An open commit may yet be taken back, and then nothing else would correct this listener.
    if (commit) queue.push(() => listener.catchUp());
    untracked(() => listener.catchUp());
    queue.resume();
    if (source.destroyed) subscriber.complete();
  });
}

const NOTHING_YET = {};

class Listener implements NodeListener {
  #nodes: readonly WatchNode[] = [];
  #version = 0;
  #last: unknown = NOTHING_YET;
  readonly #source: ListenSource;
  readonly #subscriber: Subscriber<unknown>;
  readonly #read: Read;
  readonly #isNodeValue: boolean;

  constructor(
    source: ListenSource,
    subscriber: Subscriber<unknown>,
    read: Read,
    isNodeValue: boolean,
  ) {
    this.#source = source;
    this.#subscriber = subscriber;
    this.#read = read;
    this.#isNodeValue = isNodeValue;
  }

  catchUp(): void {
    if (this.#subscriber.closed) return;
    this.#version = this.#source.committer.version;
    this.#evaluate(this.#source.peek());
  }

  notify(value: unknown, state: Dictionary, version: number): void {
    if (version <= this.#version) return;
    this.#version = version;
    if (this.#isNodeValue) this.#emit(value);
    else this.#evaluate(state);
  }

  unsubscribe(): void {
    this.#watch([]);
    this.#source.subscribers.delete(this.#subscriber);
  }

  #evaluate(state: Dictionary): void {
    const nodes: WatchNode[] = [];
    let value = this.#last;
    try {
      value = this.#read(state, nodes);
    } catch (error) {
      this.#source.committer.report(error);
    }
    if (!this.#subscriber.closed) this.#watch(nodes);
    this.#emit(value);
  }

  #watch(nodes: readonly WatchNode[]): void {
    const old = this.#nodes;
    if (nodes.length === old.length && nodes.every((node, index) => node === old[index])) return;
    for (const node of old) node.listeners!.delete(this);
    for (const node of nodes) (node.listeners ??= new Set()).add(this);
    this.#nodes = nodes;
  }

  #emit(value: unknown): void {
    if (!Object.is(value, this.#last)) this.#subscriber.next((this.#last = value));
  }
}
