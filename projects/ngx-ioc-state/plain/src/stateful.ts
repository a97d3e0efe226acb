import {
  InjectorOption,
  IocStateError,
  StateOptions,
  ɵchildOf,
  ɵEngine,
  ɵState,
  ɵrequireState,
  ɵregisterState,
} from 'ngx-ioc-state';
import { Inventory, takeInventory } from './inventory';
import { reportRedeclaredFields } from './misuse';
import { Method, PlainState } from './plain-state';

declare const ngDevMode: unknown;

/** Any string compiles, since `keyof` leaves out private members; public ones are suggested. */
type MemberName<T> = (keyof T & string) | (string & {});

/**
 * The options of {@link stateful}.
 *
 * @example
 * stateful(this, 'user', { except: ['config'], cached: ['fullName'] });
 */
export interface StatefulOptions<T = object> extends StateOptions, InjectorOption {
  /** The only fields that become state, whatever they hold. */
  only?: readonly MemberName<T>[];
  /** Fields and methods to leave as they are. */
  except?: readonly MemberName<T>[];
  /** Getters that run again only when something that they read has changed. */
  cached?: readonly MemberName<T>[];
}

/**
 * Puts an ordinary object's data fields into the store. Reads are then tracked, assignments are
 * mutations, and methods are announced by name. Returns the same object.
 *
 * @example
 * @Injectable({ providedIn: 'root' })
 * export class Counter {
 *   count = 0;
 *   constructor() { stateful(this, 'counter'); }
 *   add(step: number) { this.count += step; }
 * }
 */
export function stateful<T extends object>(
  target: T,
  name: string,
  options: NoInfer<StatefulOptions<T>> = {},
): T {
  const existing = ɵrequireState(target);
  if (existing) {
    throw new IocStateError('ALREADY_STATEFUL', `stateful("${name}") on "${existing.name}"`);
  }
  const inventory = takeInventory(target, name, options);
  ɵregisterState(target, name, inventory.data, options, (state, isMutation) =>
    install(state, inventory, options.cached ?? [], isMutation),
  );
  return target;
}

/** Works on the instance alone: other instances of the class may not be stateful. */
function install(
  state: ɵState,
  { data, behaviour }: Inventory,
  cached: readonly string[],
  isMutation: (name: string, method: object) => boolean,
): void {
  const { owner } = state;
  const plain = new PlainState(state);
  const engine = state.injector.get(ɵEngine);
  const removers: (() => void)[] = [];

  for (const key of Object.keys(data)) Object.defineProperty(owner, key, plain.field(key));
  if (typeof ngDevMode === 'undefined' || ngDevMode) reportRedeclaredFields(state);

  state.hook({
    // A #private reaction is out of a wrapper's reach, yet its assignments are one change too.
    called: (call) => state.committer.batch(call),
    ended: () => removers.forEach((remove) => remove()),
  });

  for (const [name, { get, set, value, enumerable }] of behaviour) {
    const common = { enumerable: enumerable && Object.hasOwn(owner, name), configurable: true };
    if (!value) {
      if (!set && !cached.includes(name)) continue;
      Object.defineProperty(owner, name, {
        ...common,
        get: cached.includes(name) ? plain.cachedGetter(get!) : get,
        set: set && plain.wrap(name, () => set),
      });
    } else if (!isMutation(name, value)) {
      // Looked up on each call, so that a spy put on the prototype later still takes part.
      const holder: object = Object.hasOwn(owner, name)
        ? { [name]: value }
        : Object.getPrototypeOf(owner);
      // The inventory lists under `value` only what is a function.
      const methodOf = (object: object): Method => ɵchildOf(object, name) as Method;
      const wrapper = plain.wrap(name, () => methodOf(holder));
      Object.defineProperty(owner, name, { ...common, writable: true, value: wrapper });
      removers.push(
        engine.route({
          kind: 'handler',
          type: state.typeOf(name),
          name,
          arity: wrapper.length,
          call: (args) => (state.destroyed ? undefined : methodOf(owner).apply(owner, args)),
        }),
      );
    }
  }
}
