import { DestroyRef, inject } from '@angular/core';
import { IocPlugin, IocStateError, ɵEngine } from 'ngx-ioc-state';
import { ANNOUNCEMENT, SignOutDesk } from './sign-out-desk';

/**
 * The options of {@link resetOn}.
 *
 * @example
 * const options: ResetOptions = { keep: ['theme', 'ioc:consent'] };
 */
export interface ResetOptions {
  /** State names, or storage keys, that outlast the user. Everything else goes. */
  keep?: readonly string[];
}

const createDesk = (engine: ɵEngine): SignOutDesk => new SignOutDesk(engine);

/**
 * A plugin that leaves nothing of the user once a mutation or action message has been announced:
 * in states, actions, queries, undo and storage, in every tab. The bus then gets `ioc.reset`.
 *
 * @example
 * provideIocState({ plugins: [resetOn('auth.signOut', { keep: ['theme'] })] });
 */
export function resetOn(
  types: string | readonly string[],
  { keep = [] }: ResetOptions = {},
): IocPlugin {
  const list = [types].flat();
  if (!list.length || !areNames(list) || list.includes(ANNOUNCEMENT)) {
    throw new IocStateError('BAD_OPTION', 'resetOn() needs the types of your own messages');
  }
  if (!areNames(keep)) throw new IocStateError('BAD_OPTION', 'resetOn() needs an array to keep');

  // A server's requests share this object, so it keeps nothing.
  return {
    init() {
      const engine = inject(ɵEngine);
      const desk = engine.part(createDesk);
      const call = (): void => desk.signOut(keep);
      for (const type of list) {
        inject(DestroyRef).onDestroy(engine.route({ kind: 'reaction', type, arity: 0, call }));
      }
    },
  };
}

function areNames(names: unknown): boolean {
  return Array.isArray(names) && names.every((name) => name && typeof name === 'string');
}
