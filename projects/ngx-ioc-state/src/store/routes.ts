/** A method or action that listens under a type. */
export interface Route {
  readonly kind: 'mutation' | 'handler' | 'reaction';
  readonly type: string;
  /** The method that it calls, if it calls one. */
  readonly name?: string | symbol;
  /** The name that its scoped siblings share, if its owner is scoped. */
  readonly group?: string;
  /** How many parameters it declares for the caller to fill. */
  readonly arity: number;
  call(args: unknown[]): unknown;
}

/** Whoever sent a message, with its own routes. */
export interface Sender {
  readonly group: string | undefined;
  readonly participant: { readonly routes: readonly Route[] };
}

/** Routes by type, so that finding them costs nothing for the ones that do not match. */
export class Routes {
  // Scoped siblings share a group, so that a sender can pass over all of them at once.
  readonly #byType = new Map<string, Map<string | undefined, Set<Route>>>();
  /** Indexed at the next `find`. Most of a short-lived service's routes never see one. */
  readonly #added = new Set<Route>();

  add(route: Route): void {
    this.#added.add(route);
  }

  delete(route: Route): void {
    if (this.#added.delete(route)) return;
    const { type, group } = route;
    const groups = this.#byType.get(type);
    const routes = groups?.get(group);
    routes?.delete(route);
    if (!routes?.size) groups?.delete(group);
    if (!groups?.size) this.#byType.delete(type);
  }

  /** The routes of a type, but for those of the sender's scoped siblings. */
  find(type: string, sender?: Sender): readonly Route[] {
    if (this.#added.size) this.#index();
    const groups = this.#byType.get(type);
    if (!groups) return NONE;
    const found: Route[] = [];
    for (const [group, routes] of groups) {
      for (const route of group && group === sender?.group ? sender.participant.routes : routes) {
        if (routes.has(route)) found.push(route);
      }
    }
    return found;
  }

  #index(): void {
    for (const route of this.#added) {
      const { type, group } = route;
      const groups = this.#byType.get(type) ?? new Map<string | undefined, Set<Route>>();
      this.#byType.set(type, groups.set(group, (groups.get(group) ?? new Set()).add(route)));
    }
    this.#added.clear();
  }
}

const NONE: readonly Route[] = [];
