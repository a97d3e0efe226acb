// Only development builds call this.
import { DestroyRef, Injector } from '@angular/core';
import { equal } from '../replay/equal';
import { watchReads } from '../replay/signal-reads';
import { Engine } from '../store/engine';
import { NamedState } from '../store/named-state';

/** Wraps `auto`, to warn if it reads a whole state, and so runs again for its own run's writes. */
export function warnIfAutoLoops<Args>(
  auto: () => Args,
  type: string,
  injector: Injector,
): () => Args {
  const engine = injector.get(Engine);
  let whole: NamedState[] = [];
  let lastArgs: Args | undefined;
  let warned = false;

  const warn = ({ name }: NamedState): void => {
    if (warned) return;
    warned = true;
    console.warn(
      `ngx-ioc-state: \`auto\` of "${type}" reads state() of "${name}", so every write to that state runs it again, its own included. Read only the keys that it needs, with signal('key')().`,
    );
  };
  const unhook = engine.hook({
    committed(_, changes) {
      const written = changes.find(({ state }) => whole.includes(state));
      if (written && engine.committer.queue.cause?.mutation.type === type) warn(written.state);
    },
  });
  injector.get(DestroyRef).onDestroy(unhook);

  let shown: unknown[] = [];
  return () => {
    // After a bare `await` a write has no known cause, so the same call again is a sign too.
    const changed = whole.find((state, index) => state.shown !== shown[index]);
    const values = new Set<unknown>();
    const args = watchReads(auto, (value) => values.add(value));
    if (changed && args && equal(args, lastArgs)) warn(changed);
    whole = [...engine.states.values()].filter((state) => values.has(state.shown));
    shown = whole.map((state) => state.shown);
    return (lastArgs = args);
  };
}
