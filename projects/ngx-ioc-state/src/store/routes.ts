import type { NamedState } from './named-state';

/** A method or action that listens under a type. */
export interface Route {
  readonly kind: 'mutation' | 'handler' | 'reaction';
  readonly type: string;
  /** The owner's state, if it has one. */
  readonly state: NamedState | undefined;
  /** How many parameters it declares for the caller to fill. */
  readonly arity: number;
  call(args: unknown[]): unknown;
}

/** Routes by type, so that finding them costs nothing for the ones that do not match. */
export class Routes {
  // Scoped siblings share a group, so that a sender can pass over all of them at once.
  readonly #byType = new Map<string, Map<string, Set<Route>>>();

  add(route: Route): void {
    const groups = this.#byType.get(route.type) ?? new Map<string, Set<Route>>();
    const group = groupOf(route.state);
    this.#byType.set(route.type, groups.set(group, (groups.get(group) ?? new Set()).add(route)));
  }

  delete(route: Route): void {
    const groups = this.#byType.get(route.type);
    const group = groupOf(route.state);
    const routes = groups?.get(group);
    routes?.delete(route);
    if (!routes?.size) groups?.delete(group);
    if (!groups?.size) this.#byType.delete(route.type);
  }

  /** The routes of a type, but for those of the sender's scoped siblings. */
  find(type: string, sender?: NamedState): readonly Route[] {
    const groups = this.#byType.get(type);
    if (!groups) return NONE;
    const found: Route[] = [];
    for (const [group, routes] of groups) {
      const isOwnGroup = group && group === groupOf(sender);
      for (const route of isOwnGroup ? sender!.routes : routes) {
        if (routes.has(route)) found.push(route);
      }
    }
    return found;
  }
}

const NONE: readonly Route[] = [];

function groupOf(state: NamedState | undefined): string {
  return state?.scoped ? state.baseName : '';
}
