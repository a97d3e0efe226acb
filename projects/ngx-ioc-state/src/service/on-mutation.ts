import { isObservable } from 'rxjs';
import { isThenable } from '../draft/values';
import { Participant } from '../store/members';
import { methodDecorator } from './method-decorator';
import { IocMethodDecorator } from './mutation';

/**
 * Makes a method a reaction: it hears those types from any service, after their commit. It may be
 * async, or return an Observable, which is subscribed until the service ends.
 *
 * @example
 * @OnMutation(['cart.add', 'cart.remove'])
 * private track({ type, payload }: IMutation) { this.analytics.send(type, payload); }
 */
export function OnMutation(types: string | readonly string[]): IocMethodDecorator {
  const list = [types].flat();
  return methodDecorator('@OnMutation', list, ({ name, callOn, declare }) => {
    for (const type of list) {
      declare({
        kind: 'reaction',
        name,
        arity: 1,
        typeIn: () => type,
        call: (participant, args) => follow(callOn(participant.service, args), participant),
      });
    }
  });
}

/** Reports a failure of a reaction's async work, and ends that work with the service. */
export function follow(
  result: unknown,
  participant: Pick<Participant, 'engine' | 'ended' | 'cleanups'>,
): void {
  const { report } = participant.engine.committer;
  if (isThenable(result)) {
    result.then((value) => follow(value, participant), report);
  } else if (isObservable(result) && !participant.ended) {
    const cleanups = (participant.cleanups ??= new Set());
    const subscription = result.subscribe({ error: report });
    cleanups.add(subscription);
    subscription.add(() => cleanups.delete(subscription));
  }
}
