import { ɵcarry, ɵDictionary, ɵState } from 'ngx-ioc-state';
import { entriesAt, keysOf, patch, toObject } from './entries';
import { Schema } from './schema';

/** What a tab did to the persisted keys. */
export interface Change {
  /** An import has none: it replaces whatever is there. */
  readonly before: ɵDictionary | undefined;
  readonly after: ɵDictionary;
  /** Those that differ. */
  readonly keys: readonly string[];
}

/** Carries one tab's changes onto what others have saved. */
export class Merger {
  constructor(
    private readonly state: ɵState,
    private readonly schema: Schema,
  ) {}

  /** Where `validate` refuses the mix, the changed keys win whole, and failing that all keys. */
  merge(changes: readonly Change[], target: ɵDictionary): ɵDictionary {
    const merged = changes.reduce((onto, change) => this.carry(change, onto), target);
    const own = changes.at(-1)?.after;
    if (!own || keysOf(own, merged).every((key) => Object.is(own[key], merged[key]))) return merged;
    const changed = changes.flatMap(({ keys }) => keys);
    const choices = [merged, patch(target, entriesAt(own, changed)), own];
    return choices.find((choice) => this.schema.accepts(choice)) ?? merged;
  }

  carry({ before, after, keys }: Change, target: ɵDictionary): ɵDictionary {
    if (!before) return after;
    const { schema } = this;
    const mixable = keys.filter((key) => !schema.isAtomic(key));
    const contested = schema.differing(before, target, mixable);
    const [old, next, theirs] = [before, after, target].map((source) =>
      toObject(entriesAt(source, contested)),
    );
    const mixed = entriesAt(
      ɵcarry(this.state, old, next, theirs, { spell: schema.spell }),
      contested,
    );
    return patch(target, new Map([...entriesAt(after, keys), ...mixed]));
  }
}
