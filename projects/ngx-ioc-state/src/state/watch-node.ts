import { Signal, signal, WritableSignal } from '@angular/core';
import { Observable } from 'rxjs';
import { childOf, Dictionary } from '../draft/values';

export interface NodeListener {
  /** `value` is the node's new value in `state`, as of commit number `version`. */
  notify(value: unknown, state: Dictionary, version: number): void;
}

export type Visitor = (node: WatchNode, value: unknown) => void;

/** Finds changed nodes by something other than a key, as a collection does by row id. */
export type Differ = (before: unknown, after: unknown, visit: Visitor) => void;

/**
 * One watched place in a state. The tree is walked only where two states differ, so a change
 * costs nothing for the readers of other places.
 */
export class WatchNode {
  children: Map<PropertyKey, WatchNode> | undefined;
  listeners: Set<NodeListener> | undefined;
  differs: Set<Differ> | undefined;
  /** Kept so that a template gets the same object on each call. */
  observable: Observable<unknown> | undefined;
  signal: Signal<unknown> | undefined;
  #source: WritableSignal<WatchNode> | undefined;
  readonly #key: PropertyKey;
  readonly #depth: number;

  /** `owner` lets a reader of the signal graph tell which state a signal depends on. */
  constructor(
    readonly owner: object,
    key: PropertyKey = '',
    depth = 0,
  ) {
    this.#key = key;
    this.#depth = depth;
  }

  child(key: PropertyKey): WatchNode {
    const children = (this.children ??= new Map<PropertyKey, WatchNode>());
    let child = children.get(key);
    if (!child) children.set(key, (child = new WatchNode(this.owner, key, this.#depth + 1)));
    return child;
  }

  /** Makes the running template, effect or computed depend on this place. */
  track(): void {
    (this.#source ??= signal<WatchNode>(this, NEVER_EQUAL))();
  }

  /** Tells those who tracked this place to look again. */
  touch(): void {
    this.#source?.set(this);
  }

  notify(value: unknown, state: Dictionary, version: number): void {
    if (this.listeners)
      for (const listener of this.listeners) listener.notify(value, state, version);
  }

  /** Visits this node and each one below it whose value differs. */
  walk(before: unknown, after: unknown, visit: Visitor): void {
    visit(this, after);
    const { differs, children } = this;
    if (differs) for (const differ of differs) differ(before, after, visit);
    if (!children) return;
    for (const child of children.values()) {
      const key = child.#key;
      const old = childOf(before, key);
      const value = childOf(after, key);
      if (!Object.is(old, value)) child.walk(old, value, visit);
      // Paths through ids would otherwise pile up. A signal finds its node again when touched.
      if (value === undefined && this.#depth && !child.listeners?.size && !child.children?.size) {
        children.delete(key);
        child.touch();
      }
    }
  }
}

const NEVER_EQUAL = { equal: (): boolean => false };
