import { IocStore, ɵchildOf, ɵhide } from 'ngx-ioc-state';
import { Entries } from './entries';
import { parsePart } from './format';
import { Persister } from './persister';

/** What one application persists. */
export interface Registry {
  readonly live: Set<Persister>;
  /** Printed parts of a restored snapshot whose services do not exist yet, by key. */
  readonly waiting: Map<string, string>;
  /** The last writes of ended services that are still under way, by key. */
  readonly lastWrites: Map<string, Promise<void>>;
}

const REGISTRY = /* @__PURE__ */ Symbol('ioc persisted');

/** It hangs on the store, which is all that the snapshot functions are given. */
export function registryOf(store: IocStore): Registry {
  if (!(REGISTRY in store)) {
    const registry: Registry = { live: new Set(), waiting: new Map(), lastWrites: new Map() };
    ɵhide(store, REGISTRY, registry);
  }
  return ɵchildOf(store, REGISTRY) as Registry;
}

export function partLabel(key: string): string {
  return `The snapshot's part "${key}"`;
}

export function readPart({ key, schema }: Persister, text: string): Entries {
  return schema.read(parsePart(text, partLabel(key)), partLabel(key));
}
