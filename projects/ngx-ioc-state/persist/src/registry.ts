import { ɵEngine } from 'ngx-ioc-state';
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

const createRegistry = (): Registry => ({
  live: new Set(),
  waiting: new Map(),
  lastWrites: new Map(),
});

export function registryOf(engine: ɵEngine): Registry {
  return engine.part(createRegistry);
}

export function partLabel(key: string): string {
  return `The snapshot's part "${key}"`;
}

export function readPart({ key, schema }: Persister, text: string): Entries {
  return schema.read(parsePart(text, partLabel(key)), partLabel(key));
}
