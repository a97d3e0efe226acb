import { Announcement, argumentsOf, IMutation } from '../commit/commit';
import { childOf } from '../draft/values';
import { IocStateError } from '../errors';
import { follow } from '../service/on-mutation';
import { ambientInjector, InjectorOption } from '../store/injector';
import { Participant, participantOf } from '../store/members';
import { NamedState, requireState } from '../store/named-state';
import { ActionRunner } from './action-runner';
import { runners } from './runners';

/**
 * What {@link onMutation} calls for a member: with a method's arguments, or with an action's value
 * and then its arguments.
 *
 * @example
 * const track: Reaction<Cart['add']> = (item) => analytics.send(item.id);
 */
export type Reaction<Member> = Boxed<Member>['reaction'];

/** Boxed, so that the compiler judges a member of `this` by its declaration rather than refuse it. */
type Boxed<Member> = Member extends (...args: infer Args) => infer Returned
  ? 'isLoading' extends keyof Member
    ? { reaction: (value: ValueOf<Awaited<Returned>>, ...args: Args) => unknown }
    : { reaction: (...args: Args) => unknown }
  : { reaction: 'this member is neither a mutation method nor an action' };

type ValueOf<Result> = Result extends { status: 'success'; value: infer Value } ? Value : never;

/** The message by which a member is heard. */
interface Source {
  readonly type: string;
  readonly sender: NamedState;
  argumentsIn(announcement: Announcement<NamedState>): unknown[];
}

/**
 * A reaction that the compiler checks. It hears one instance: each call of a mutation method, or
 * each success of an action. It stops when the returned function is called, or when the service or
 * the caller's injection context ends.
 *
 * @example
 * onMutation(inject(Cart), 'add', (item) => this.toasts.show(item.name));
 * onMutation(this, 'save', (saved, id) => this.router.navigate(['/orders', id]));
 */
export function onMutation<Service extends object, Name extends keyof Service & string>(
  service: Service,
  name: Name,
  reaction: Reaction<Service[Name]>,
  options?: InjectorOption,
): () => void;
export function onMutation(
  service: object,
  name: string,
  reaction: unknown,
  { injector = ambientInjector() }: InjectorOption = {},
): () => void {
  const state = requireState(service, 'onMutation()');
  if (typeof reaction !== 'function') {
    throw new IocStateError('BAD_OPTION', `onMutation() of "${name}" needs a function`);
  }
  if (state.destroyed) return () => undefined;
  const participant = participantOf(service)!;
  const source = methodSource(participant, state, name) ?? actionSource(participant, name);
  if (!source) {
    throw new IocStateError('UNKNOWN_MEMBER', `mutation or action "${name}" in "${state.name}"`);
  }

  const { engine, routes } = participant;
  const life = { engine, ended: false, cleanups: new Set<{ unsubscribe(): void }>() };
  const call = (): void => {
    // While a message is delivered, the queue's cause is its announcement.
    const announcement = state.committer.queue.cause as Announcement<NamedState>;
    if (life.ended || announcement.state !== source.sender) return;
    follow(reaction(...source.argumentsIn(announcement)), life);
  };
  const { type } = source;
  // As one of the service's own routes, it costs scoped siblings nothing.
  const group = source.sender === state ? state.group : undefined;
  const route = { kind: 'reaction', type, name: '', group, arity: 0, call } as const;
  const unroute = engine.route(route);
  routes.push(route);

  const ended = (): void => {
    life.ended = true;
    unroute();
    routes.splice(routes.indexOf(route), 1);
    life.cleanups.forEach((cleanup) => cleanup.unsubscribe());
  };
  return state.hook({ ended }, injector);
}

function methodSource(
  { engine, routes }: Participant,
  sender: NamedState,
  name: string,
): Source | undefined {
  // The last one is the most derived class's. A plain class's other methods are handlers.
  const route = [
    ...engine.handlers.find(sender.typeOf(name)),
    ...routes.filter(({ kind }) => kind === 'mutation'),
  ]
    .filter((other) => other.name === name)
    .pop();
  return route && { type: route.type, sender, argumentsIn: ({ mutation }) => calledWith(mutation) };
}

function actionSource({ engine, service }: Participant, name: string): Source | undefined {
  // An action is known by its status, so that it need carry nothing for this.
  const isLoading = childOf(childOf(service, name), 'isLoading');
  // The set's type names only what a reset needs, and `instanceof` would bundle all of `action`.
  const all = [...engine.part(runners)] as Partial<ActionRunner>[];
  const runner = all.find(({ status }) => status && status.handle.isLoading === isLoading);
  return (
    runner && {
      type: `${runner.type} success`,
      sender: requireState(runner.owner!, 'onMutation()'),
      argumentsIn: ({ mutation, cause }) => [mutation.payload, ...calledWith(cause!.mutation)],
    }
  );
}

function calledWith(message: IMutation): unknown[] {
  return argumentsOf(message, 1);
}
