import { mutationOf } from '../commit/commit';
import { nodeOf } from '../draft/draft-node';
import { hide } from '../draft/values';
import { watchArguments } from '../state/misuse';
import { MUTATION } from '../store/members';
import { NamedState, requireState } from '../store/named-state';
import { editsLastParameter } from './classic-parameter';
import { Method, methodDecorator } from './method-decorator';

declare const ngDevMode: unknown;

/**
 * The options of {@link Mutation}.
 *
 * @example
 * @Mutation({ type: '[cart] add' }) add(item: Item) { this.draft.items.push(item); }
 */
export interface MutationOptions {
  /** The default is `<name>.<method>`. */
  type?: string;
}

/**
 * Decorates any instance method, under either kind of decorators.
 *
 * @example
 * const Tracked = (): IocMethodDecorator => Mutation({ type: 'tracked' });
 */
export interface IocMethodDecorator {
  (target: object, key: string | symbol, descriptor: PropertyDescriptor): void;
  (method: (...args: never[]) => unknown, context: { kind: 'method' }): void;
}

/** If the last parameter is optional it may receive the draft, so the state must fit it. */
type OwnerFor<P extends unknown[]> = number extends P['length']
  ? { 'a rest parameter needs @Mutation({ type })': never }
  : P extends Required<P>
    ? object
    : Required<P> extends [...unknown[], infer Last]
      ? { state(): Last }
      : object;

/**
 * Decorates a method whose last parameter, if it is optional, is the state.
 *
 * @example
 * const SetCoupon: ClassicMutationDecorator = Mutation('[cart] coupon');
 */
export interface ClassicMutationDecorator {
  <P extends unknown[], R>(
    target: NoInfer<OwnerFor<P>>,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<(...args: P) => R>,
  ): void;
  <P extends unknown[]>(
    method: (...args: P) => unknown,
    context: { kind: 'method'; addInitializer(init: (this: NoInfer<OwnerFor<P>>) => void): void },
  ): void;
}

/**
 * Makes a method a mutation: it edits `this.draft`, commits in full or not at all, and is
 * announced on the bus.
 *
 * With a string, the classic form: a last parameter that the caller leaves out gets the draft.
 *
 * @example
 * @Mutation() add(item: Item) { this.draft.items.push(item); }
 * @Mutation('[cart] coupon') setCoupon(code: string, s?: CartState) { s!.coupon = code; }
 */
export function Mutation(options?: MutationOptions): IocMethodDecorator;
export function Mutation(type: string): ClassicMutationDecorator;
export function Mutation(option?: string | MutationOptions): unknown {
  const isClassic = typeof option === 'string';
  const givenType = isClassic ? option : option?.type;
  const types = givenType === undefined ? [] : [givenType];

  return methodDecorator('@Mutation', types, ({ name, method, callOn, declare }) => {
    const draftIndex = isClassic ? method.length - 1 : -1;
    const insists = isClassic && editsLastParameter(method);
    const verb = String(name);
    // Building the default type anew on each call would also hash it anew on each look-up.
    let lastName: string | undefined;
    let lastType = verb;
    const typeIn = (state: NamedState | undefined): string => {
      if (givenType) return givenType;
      if (state && state.baseName !== lastName) {
        lastName = state.baseName;
        lastType = state.typeOf(verb);
      }
      return state ? lastType : verb;
    };

    declare({
      kind: 'mutation',
      name,
      arity: isClassic ? draftIndex : method.length,
      typeIn,
      call: ({ service }, args) => callOn(service, args),
    });
    const mutation: Method = function (...args) {
      const state = requireState(this) ?? requireState(this, `@Mutation ${verb}()`);
      return runMutation(state, typeIn(state), this, method, args, draftIndex, insists);
    };
    return hide(mutation, MUTATION, true);
  });
}

/** With `insists`, the parameter at `draftIndex` gets the draft even if the caller has filled it. */
function runMutation(
  state: NamedState,
  type: string,
  service: object,
  method: Method,
  given: unknown[],
  draftIndex: number,
  insists: boolean,
): unknown {
  const { editing } = state;
  // A classic method may hand its own draft on to another.
  const passed = editing && draftIndex >= 0 && nodeOf(given[draftIndex]);
  const args = passed && passed.proxy === state.openDraft() ? given.slice(0, draftIndex) : given;
  const plainArgs = state.detach(args);
  // A draft belongs to one state, and is live only in that state's own mutations.
  const usedArgs = editing ? args : plainArgs;
  const takesDraft = usedArgs.length <= draftIndex || (insists && !passed);

  const apply = (): unknown => {
    if (!takesDraft) return method.apply(service, usedArgs);
    const withDraft = [...usedArgs];
    withDraft[draftIndex] = state.openDraft();
    return method.apply(service, withDraft);
  };
  const check =
    (typeof ngDevMode === 'undefined' || ngDevMode) && !editing && watchArguments(plainArgs, type);
  const result = state.committer.mutate({ state, mutation: mutationOf(type, plainArgs), apply });
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && check) check();
  return result;
}
