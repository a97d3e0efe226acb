import { Provider, EnvironmentProviders } from '@angular/core';
import { provideIocState } from 'ngx-ioc-state';
import { devtools, DevtoolsOptions } from 'ngx-ioc-state/devtools';
import { setUp } from '../../test/kit';

/**
 * Starts a TestBed with `devtools()`, and plays the extension's part. The real one is large, and
 * has tests of its own in tools/devtools-protocol.
 */
export function setUpMonitor(
  options?: DevtoolsOptions,
  ...providers: (Provider | EnvironmentProviders)[]
) {
  const monitor = {
    lines: [] as { action: any; state: any }[],
    connected: false,
    failure: undefined as Error | undefined,
    types: () => monitor.lines.map(({ action }) => action.type),
    last: () => monitor.lines.at(-1)!,
    /** Delivers a message as the extension does: through a listener that it added on connecting. */
    post: (data: object) => window.dispatchEvent(new MessageEvent('message', { data })),
    click: (type: string, fields?: object) =>
      monitor.post({ type: 'DISPATCH', payload: { type, ...fields } }),
    jump: (type: string) =>
      monitor.click('JUMP_TO_STATE', { index: monitor.types().lastIndexOf(type) }),
    /** Holds while nothing has been trimmed or swept, when an id is a position. */
    skip: (type: string) => monitor.click('TOGGLE_ACTION', { id: monitor.types().indexOf(type) }),
    import: (...states: unknown[]) =>
      monitor.click('IMPORT_STATE', {
        nextLiftedState: {
          stagedActionIds: states.map((_, id) => id),
          actionsById: states.map((_, id) => ({ action: { type: `step ${id}` } })),
          computedStates: states.map((state) => ({ state })),
        },
      }),
  };

  const connect = () => {
    let listener: (message: unknown) => void;
    const onMessage = ({ data }: MessageEvent) => listener(data);
    window.addEventListener('message', onMessage);
    monitor.connected = true;
    return {
      init: (state: unknown) => (monitor.lines = [{ action: { type: '@@INIT' }, state }]),
      send(action: unknown, value: unknown) {
        if (monitor.failure) throw monitor.failure;
        const state = JSON.parse(JSON.stringify(value));
        if (action)
          return monitor.lines.push({ action: JSON.parse(JSON.stringify(action)), state });
        return (monitor.lines = state.stagedActionIds.map((id: number, index: number) => ({
          action: state.actionsById[id].action,
          state: state.computedStates[index].state,
        })));
      },
      subscribe: (given: typeof listener) => (listener = given),
      unsubscribe() {
        window.removeEventListener('message', onMessage);
        monitor.connected = false;
      },
      error: () => undefined,
    };
  };

  const globals = globalThis as any;
  globals.__REDUX_DEVTOOLS_EXTENSION__ = { connect };
  try {
    return { monitor, ...setUp(...providers, provideIocState({ plugins: [devtools(options)] })) };
  } finally {
    delete globals.__REDUX_DEVTOOLS_EXTENSION__;
  }
}
