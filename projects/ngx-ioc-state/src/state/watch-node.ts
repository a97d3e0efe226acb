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

  /** `owner` lets a reader of the signal graph tell which state a signal depends on. */
  constructor(
    readonly owner: object,
    private readonly depth = 0,
  ) {}

  child(key: PropertyKey): WatchNode {
    let child = this.children?.get(key);
    if (!child) {
      (this.children ??= new Map()).set(key, (child = new WatchNode(this.owner, this.depth + 1)));
    }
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
    this.differs?.forEach((differ) => differ(before, after, visit));
    this.children?.forEach((child, key) => {
      const old = childOf(before, key);
      const value = childOf(after, key);
      if (!Object.is(old, value)) child.walk(old, value, visit);
      // Paths through ids would otherwise pile up. A signal finds its node again when touched.
      if (value === undefined && this.depth && !child.listeners?.size && !child.children?.size) {
        this.children!.delete(key);
        child.touch();
      }
    });
  }
}

const NEVER_EQUAL = { equal: (): boolean => false };
