import { IocStateError } from '../errors';
import { childOf, isObject } from '../draft/values';
import { declareMember, Member } from '../store/members';

declare const ngDevMode: unknown;

export type Method = (this: object, ...args: unknown[]) => unknown;

/** A decorated method, the same under both kinds of decorators. */
export interface DecoratedMethod {
  readonly name: string | symbol;
  readonly method: Method;
  /** Calls it by name, so that overrides and spies take part. */
  callOn(service: object, args: unknown[]): unknown;
  declare(member: Member): void;
}

/**
 * Makes a decorator that works under `experimentalDecorators` and as a standard one. `decorate`
 * may return a method to replace the original.
 */
export function methodDecorator(
  label: string,
  types: readonly unknown[],
  decorate: (target: DecoratedMethod) => Method | void,
): (target: unknown, key: unknown, descriptor?: PropertyDescriptor) => unknown {
  return (target, key, descriptor) => {
    // The two calling conventions differ in their second argument: a context, or a name.
    const context = isObject(key) ? (key as ClassMethodDecoratorContext<object>) : undefined;
    const name = context?.name ?? (key as string | symbol);
    const method: Method = context ? context.kind === 'method' && target : descriptor?.value;
    // A misplaced decorator fails as its class loads, so development always finds it.
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      const isStatic = context ? context.static : typeof target === 'function';
      const hasBadType = types.some((type) => !type || typeof type !== 'string');
      if (typeof method !== 'function' || isStatic || hasBadType) {
        throw new IocStateError('BAD_DECORATOR', `${label} on ${String(name)}`);
      }
    }

    const replacement = decorate({
      name,
      method,
      callOn: (service, args) =>
        ((context?.private ? context.access.get(service) : childOf(service, name)) as Method).apply(
          service,
          args,
        ),
      declare: (member) =>
        context
          ? context.addInitializer(function () {
              declareMember(this, member);
            })
          : declareMember(target as object, member),
    });
    if (!replacement) return undefined;

    // A decorator applied after this one, or `dispatch`, may count the parameters.
    Object.defineProperty(replacement, 'length', { value: method.length });
    return context ? replacement : { ...descriptor, value: replacement };
  };
}
