import { makeStateKey, PLATFORM_ID, TransferState } from '@angular/core';
import { IocPlugin, ɵDictionary, ɵState, ɵrequireState, ɵrestoreAtStartup } from 'ngx-ioc-state';
import { ɵABSENT, ɵdecode, ɵencode, ɵrestoreEntries } from 'ngx-ioc-state/persist';

/**
 * A plugin that carries the named states, and no others, from the server render into the browser.
 * They are written into the HTML, for anyone who can read the page.
 *
 * @example
 * provideIocState({ plugins: [transferState(['cart', 'user'])] });
 */
export function transferState(names: readonly string[]): IocPlugin {
  // A server's requests share this object, so it keeps nothing.
  return {
    onRegister(ref) {
      if (names.includes(ref.name)) transfer(ɵrequireState(ref, 'transferState()'));
    },
  };
}

function transfer(state: ɵState): void {
  const { injector, name, committer } = state;
  const carrier = injector.get(TransferState);
  const key = makeStateKey<unknown>(`ioc:${name}`);

  if (injector.get(PLATFORM_ID) === 'server') {
    carrier.onSerialize(key, () => {
      let json: unknown;
      committer.guard(() => (json = ɵencode(state.peek(), `"${name}"`)));
      return json;
    });
  } else if (carrier.hasKey(key)) {
    // The server encoded a state, and a state is a plain object.
    const values = ɵdecode(carrier.get(key, {})) as ɵDictionary;
    // A service that is made again later must not go back to the time of the render.
    carrier.remove(key);
    const absent = Object.keys(state.defaults).map((key) => [key, ɵABSENT] as const);
    ɵrestoreEntries(state, new Map([...absent, ...Object.entries(values)]), (present) =>
      ɵrestoreAtStartup(state, 'server', present),
    );
  }
}
