import { Receiver, receiverIn } from './mirror-action';

type Dispatch = (action: unknown) => unknown;

/**
 * Redux middleware that, after the reducers, runs the methods and reactions of each action's type.
 * It needs {@link reduxBridge}.
 *
 * @example
 * configureStore({ reducer, middleware: (defaults) => defaults().concat(iocMiddleware) });
 */
export function iocMiddleware(): (next: Dispatch) => Dispatch {
  let receive: Receiver | undefined;
  return (next) => (action) => {
    receive = receiverIn(action) ?? receive;
    const result = next(action);
    receive?.(action);
    return result;
  };
}
