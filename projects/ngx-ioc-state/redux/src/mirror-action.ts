import { StoreState, ɵchildOf } from 'ngx-ioc-state';

const TYPE = '@ngx-ioc-state/states';
const RECEIVER = /* @__PURE__ */ Symbol('ioc receiver');

export type Receiver = (action: unknown) => void;

/**
 * The action that carries the services' states to `iocReducer`. It also tells `iocMiddleware` where
 * to send actions, so that neither needs a global. That key is a symbol, which JSON and
 * serializability checks pass over, and enumerable, so that it survives `{ ...action }`.
 */
export function mirrorAction(states: StoreState, receiver?: Receiver): { type: string } {
  const action = { type: TYPE, payload: states, [RECEIVER]: receiver };
  return action;
}

export function statesIn(action: { type: string }): StoreState | undefined {
  // Only `mirrorAction` makes an action of this type.
  return action.type === TYPE ? (ɵchildOf(action, 'payload') as StoreState) : undefined;
}

export function receiverIn(action: unknown): Receiver | undefined {
  // Only `mirrorAction` knows this key.
  return ɵchildOf(action, RECEIVER) as Receiver | undefined;
}
