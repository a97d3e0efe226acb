import { argumentsOf, IMutation, mutationOf } from '../commit/commit';
import { Engine } from './engine';
import { Route } from './routes';

declare const ngDevMode: unknown;

/** Calls what is registered under a type or, with nothing there, announces it as an event. */
export function dispatch(engine: Engine, message: string | IMutation, args: unknown[]): unknown {
  const { committer } = engine;
  const { type, payload } = typeof message === 'string' ? mutationOf(message, args) : message;
  const routes = engine.handlers.find(type);

  if (!routes.length) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      if (!engine.hears(type)) {
        console.warn(
          `ngx-ioc-state: nothing handles "${type}". Check the spelling, and that its service has been injected or is listed in provideIocState({ services }).`,
        );
      }
    }
    return committer.announce({ type, payload: engine.drafts.detach(payload) });
  }

  const callAll = (targets: readonly Route[], result?: unknown): unknown => {
    for (const route of targets) {
      result = route.call(typeof message === 'string' ? args : argumentsOf(message, route.arity));
    }
    return result;
  };
  const mutations = routes.filter((route) => route.kind === 'mutation');
  return callAll(
    routes.filter((route) => route.kind !== 'mutation'),
    committer.transaction(() => callAll(mutations)),
  );
}
