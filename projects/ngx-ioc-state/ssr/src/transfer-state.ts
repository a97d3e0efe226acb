import { inject, Injector, makeStateKey, PLATFORM_ID, TransferState } from '@angular/core';
import {
  IocPlugin,
  ɵcargoOf,
  ɵDictionary,
  ɵEngine,
  ɵState,
  ɵrequireState,
  ɵrestoreAtStartup,
} from 'ngx-ioc-state';
import { Codec, ɵABSENT, ɵdecode, ɵencode, ɵrestoreEntries } from 'ngx-ioc-state/persist';

/**
 * The options of {@link transferState}.
 *
 * @example
 * const options: TransferStateOptions = { codecs: { Money: moneyCodec } };
 */
export interface TransferStateOptions {
  /** Lets instances be carried, as `persist`'s option of this name lets them be stored. */
  codecs?: Readonly<Record<string, Codec>>;
}

type Codecs = NonNullable<TransferStateOptions['codecs']>;

/**
 * A plugin that carries the named states, and no others, from the server render into the browser.
 * They are written into the HTML, for anyone who can read the page.
 *
 * @example
 * provideIocState({ plugins: [transferState(['cart', 'user'])] });
 */
export function transferState(
  names: readonly string[],
  { codecs = {} }: TransferStateOptions = {},
): IocPlugin {
  // A server's requests share this object, so it keeps nothing.
  return {
    init() {
      const injector = inject(Injector);
      // A service that is first made after a sign-out must not get the last user's state.
      inject(ɵEngine).hook({
        resetting: ({ covers }) => {
          const carrier = injector.get(TransferState);
          for (const name of names.filter((name) => covers({ name, baseName: name, owner: {} }))) {
            for (const label of labelsOf(name)) carrier.remove(makeStateKey(label));
          }
        },
      });
    },
    onRegister(ref) {
      if (names.includes(ref.name)) transfer(ɵrequireState(ref, 'transferState()'), codecs);
    },
  };
}

function labelsOf(name: string): [values: string, cargo: string] {
  return [`ioc:${name}`, `ioc:${name}:cargo`];
}

function transfer(state: ɵState, codecs: Codecs): void {
  const [valuesLabel, cargoLabel] = labelsOf(state.name);
  const cargo = state.part(ɵcargoOf);
  cargo.unload(exchange(state, cargoLabel, codecs, () => cargo.pack()));

  const values = exchange(state, valuesLabel, codecs, () => state.peek());
  if (!values) return;
  const absent = Object.keys(state.defaults).map((key) => [key, ɵABSENT] as const);
  ɵrestoreEntries(state, new Map([...absent, ...Object.entries(values)]), (present) =>
    ɵrestoreAtStartup(state, 'server', present),
  );
}

/** On the server, has the page carry what `read` gives. In the browser, gives what it carried. */
function exchange(
  { injector, name, committer }: ɵState,
  label: string,
  codecs: Codecs,
  read: () => ɵDictionary | undefined,
): ɵDictionary | undefined {
  const carrier = injector.get(TransferState);
  const key = makeStateKey<unknown>(label);

  if (injector.get(PLATFORM_ID) === 'server') {
    carrier.onSerialize(key, () => {
      const values = read();
      let json: unknown;
      if (values) committer.guard(() => (json = ɵencode(values, `"${name}"`, codecs)));
      return json;
    });
  } else if (carrier.hasKey(key)) {
    const json = carrier.get(key, {});
    // A service that is made again later must not go back to the time of the render.
    carrier.remove(key);
    // The server encoded a plain object.
    return ɵdecode(json, `"${name}"`, codecs) as ɵDictionary;
  }
  return undefined;
}
