import { Signal } from '@angular/core';
import { expectTypeOf } from 'expect-type';
import { IocService, IocStateError, IocStore } from 'ngx-ioc-state';
import {
  getSnapshot,
  indexedDb,
  persist,
  Persisted,
  restoreSnapshot,
  Snapshot,
} from 'ngx-ioc-state/persist';

interface CartState {
  items: string[];
  coupon: string | null;
}

declare const schema: { parse(data: unknown, options?: object): { items: string[] } };
declare const store: IocStore;

export class Cart extends IocService<CartState> {
  readonly saved = persist(this, {
    keys: ['items'],
    version: 2,
    migrations: { 2: (old) => ({ items: old.lines }) },
    validate: schema.parse,
  });

  check(): void {
    expectTypeOf(this.saved).toEqualTypeOf<Persisted>();
    expectTypeOf(this.saved.error).toEqualTypeOf<Signal<IocStateError | undefined>>();
    persist(this, {
      validate: (stored) => (
        expectTypeOf(stored.items).toEqualTypeOf<string[] | undefined>(),
        stored
      ),
    });
    for (const storage of [indexedDb(), localStorage, 'session', null] as const)
      persist(this, { storage });

    // @ts-expect-error -- not a key of the state
    persist(this, { keys: ['lines'] });
    // @ts-expect-error -- not a storage
    persist(this, { storage: 'cookie' });
    // @ts-expect-error -- validate returns the data, not a verdict
    persist(this, { validate: () => true });
    // @ts-expect-error -- a migration returns the data
    persist(this, { version: 2, migrations: { 2: () => undefined } });
  }
}

declare const themeSchema: { parse(data: unknown, options?: object): { theme: string } };

export class Settings {
  theme = 'dark';
  readonly parsed = persist(this, { keys: ['theme'], validate: themeSchema.parse });
  readonly wrapped = persist(this, { validate: (stored) => themeSchema.parse(stored) });
  readonly checked = persist(this, {
    validate: (stored) => {
      if (typeof stored.theme !== 'string') throw new Error('No theme');
      return stored;
    },
  });
  readonly repaired = persist(this, { validate: ({ theme }) => ({ theme: theme ?? 'dark' }) });

  constructor() {
    expectTypeOf(this.checked).toEqualTypeOf<Persisted>();
    persist(this, { keys: ['theme'], validate: themeSchema.parse });
    persist(this, { validate: (stored) => ({ theme: stored.theme?.toLowerCase() }) });
    persist(this, {
      key: () => (this.theme ? 'a' : undefined),
      atomic: ['theme'],
      onReset: 'keep',
    });
    persist(this, {
      codecs: {
        URL: {
          is: (value) => value instanceof URL,
          encode: (url) => url.href,
          decode: (href) => new URL(href),
        },
      },
    });
    // @ts-expect-error -- not a field
    persist(this, { atomic: ['colour'] });
    // @ts-expect-error -- not a field
    persist(this, { keys: ['colour'] });
    // @ts-expect-error -- validate returns the data, not a verdict
    persist(this, { validate: () => true });
  }
}

expectTypeOf(getSnapshot(store)).toEqualTypeOf<Snapshot>();
for (const source of [getSnapshot(store), '', new ArrayBuffer(0), new Uint8Array()])
  restoreSnapshot(store, source);
// @ts-expect-error -- a file has to be read first
restoreSnapshot(store, new File([], 'data.json'));
