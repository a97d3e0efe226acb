import { childOf, hide } from '../draft/values';
import { Engine } from './engine';
import { NamedState, requireState } from './named-state';
import { Route } from './routes';

/** A decorated method. */
export interface Member {
  readonly kind: Route['kind'];
  readonly name: string | symbol;
  readonly arity: number;
  typeIn(state: NamedState | undefined): string;
  /** Calls it on a service. A reaction gets `participant` to tie async work to. */
  call(participant: Participant, args: unknown[]): unknown;
}

/** Marks a mutation method. Standard decorators declare a subclass's only after its base is built. */
export const MUTATION = /* @__PURE__ */ Symbol();
const MEMBERS = /* @__PURE__ */ Symbol();

/**
 * Records a decorated method. `holder` is a prototype under `experimentalDecorators`. Standard
 * decorators see only instances, and only after the base class has joined the store.
 */
export function declareMember(holder: object, member: Member): void {
  const participant = participantOf(holder);
  if (participant) participant.add(member);
  else hide(holder, MEMBERS, [...membersOf(holder), member]);
}

/** Inherited members first. */
export function membersOf(holder: object): readonly Member[] {
  return (childOf(holder, MEMBERS) as Member[] | undefined) ?? [];
}

/** The participant of a service that has a state. */
export function participantOf(service: object): Participant | undefined {
  // Only the constructor below sets it.
  return requireState(service)?.participant as Participant | undefined;
}

/** A live service's place in the store: in `invoke`, in `dispatch` and on the bus. */
export class Participant {
  /** Run when the service ends. */
  cleanups: Set<{ unsubscribe(): void }> | undefined;
  ended = false;
  readonly routes: (Route & Pick<Member, 'name'>)[] = [];
  readonly #state: NamedState | undefined;

  constructor(
    readonly engine: Engine,
    readonly service: object,
    state?: NamedState,
  ) {
    this.#state = state;
    if (state) state.participant = this;
    engine.services.add(service);
    for (const member of membersOf(service)) this.add(member);
  }

  add(member: Member): void {
    const { kind, name, arity } = member;
    const state = this.#state;
    const type = member.typeIn(state);
    // An override that is decorated again must still be called only once.
    const isRepeat = this.routes.some(
      (other) => other.name === name && other.kind === kind && other.type === type,
    );
    // A #private method overrides nothing.
    if (isRepeat && String(name)[0] !== '#') return;

    const call = (args: unknown[]): unknown => {
      if (this.ended) return undefined;
      const invoke = (): unknown => member.call(this, args);
      for (const { called } of state?.hooks?.keys() ?? []) if (called) return called(invoke);
      return invoke();
    };
    const route = { kind, type, name, group: state?.group, arity, call };
    this.routes.push(route);
    this.engine.routesOf(route).add(route);
  }

  end(): void {
    this.ended = true;
    this.engine.services.delete(this.service);
    for (const route of this.routes) this.engine.routesOf(route).delete(route);
    this.cleanups?.forEach((cleanup) => cleanup.unsubscribe());
  }
}
