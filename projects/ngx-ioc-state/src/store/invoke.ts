import { firstValueFrom, isObservable } from 'rxjs';
import { childOf, hide } from '../draft/values';
import { unwrapResult } from './outcome';

const ORDER = /* @__PURE__ */ Symbol('ioc order');

/**
 * Sets a service's place in `IocStore.orderedInvoke`: lower runs first. The default is 0.
 *
 * @example
 * @InvokeOrder(-1)
 * @Injectable({ providedIn: 'root' })
 * class Config { async start() { await this.load(); } }
 */
export function InvokeOrder(
  order: number,
): (target: abstract new (...args: never[]) => unknown, context?: unknown) => void {
  return (target) => void hide(target, ORDER, order);
}

export function orderOf(service: object): number {
  return Number(childOf(service.constructor, ORDER) ?? 0);
}

export function withMethod(services: Iterable<object>, method: string): object[] {
  return [...services].filter((service) => typeof childOf(service, method) === 'function');
}

/** Waits for whatever the method returns: a promise, an Observable or an action's call. */
export async function invokeOn(service: object, method: string, args: unknown[]): Promise<unknown> {
  // `withMethod` has checked that this is a function.
  const result = await (childOf(service, method) as () => unknown).apply(service, args as []);
  return isObservable(result)
    ? firstValueFrom(result, { defaultValue: undefined })
    : unwrapResult(result);
}
