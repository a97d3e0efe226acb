import { IocStateError, ɵDictionary, ɵequal, ɵisPlainObject } from 'ngx-ioc-state';
import { Codecs, speller } from './codec';
import { hasPath, missingPaths, Path, withDefaults } from './defaults';
import { Entries, keysOf, toObject, valueOf } from './entries';
import { failure } from './failure';
import { checkVersion, parsePart, Part, printPart } from './format';
import { PersistOptions } from './persist-types';

type Rules = Pick<
  PersistOptions<ɵDictionary>,
  'keys' | 'atomic' | 'codecs' | 'migrations' | 'validate'
>;

/** What this release stores of a state, and how any release's data becomes that. */
export class Schema {
  readonly defaults: ɵDictionary;
  readonly codecs: Codecs;
  readonly spell: ReturnType<typeof speller> | undefined;

  constructor(
    defaults: ɵDictionary,
    readonly version: number,
    private readonly rules: Rules,
  ) {
    this.defaults = this.select(defaults);
    this.codecs = rules.codecs ?? {};
    this.spell = rules.codecs && speller(rules.codecs);
  }

  owns(key: string): boolean {
    return this.rules.keys?.includes(key) ?? true;
  }

  isAtomic(key: string): boolean {
    return !!this.rules.atomic?.includes(key);
  }

  /** Whether `validate` would let these values be loaded. It gets a copy, which it may edit. */
  accepts(values: ɵDictionary): boolean {
    try {
      if (!this.rules.validate) return true;
      this.read(parsePart(printPart(this.toPart(values), this.codecs, ''), this.codecs, ''), '');
      return true;
    } catch {
      return false;
    }
  }

  /** The keys whose values would not be stored alike. */
  differing(a: ɵDictionary, b: ɵDictionary, among = keysOf(a, b)): string[] {
    return among.filter((key) => !ɵequal(valueOf(a, key), valueOf(b, key), this.spell, true));
  }

  select(state: ɵDictionary): ɵDictionary {
    return toObject(Object.entries(state).filter(([key]) => this.owns(key)));
  }

  /**
   * A part's values, migrated, completed and validated. A key of which it says nothing is left
   * out, so that a value from the server can stand; one that was removed is `ABSENT`.
   */
  read(part: Part, label: string): Entries {
    checkVersion(part.version, this.version, label);
    const { defaults } = this;
    const { validate } = this.rules;
    const given = this.select(this.migrate(part, label));
    let values = withDefaults(defaults, given, part.removed);
    if (validate) {
      const valid = attempt('INVALID_DATA', `${label} is not valid`, () => validate(values));
      // A validator may strip keys that it does not know.
      values = withDefaults(defaults, this.select(valid), part.removed);
    }
    return new Map(
      keysOf(defaults, values)
        .filter((key) => Object.hasOwn(given, key) || valueOf(values, key) !== defaults[key])
        .map((key) => [key, valueOf(values, key)]),
    );
  }

  /** `removed` is what the part listed before, some of which only another release can judge. */
  toPart(state: ɵDictionary, removed: readonly Path[] = []): Part {
    const unknown = removed.filter((path) => !hasPath(this.defaults, path));
    return {
      version: this.version,
      state,
      removed: [...missingPaths(this.defaults, state), ...unknown],
    };
  }

  private migrate({ version, state }: Part, label: string): ɵDictionary {
    while (version++ < this.version) {
      const migration = this.rules.migrations?.[version];
      const problem = `${label} could not be brought to version ${version}`;
      if (!migration) throw new IocStateError('MIGRATION_FAILED', `${problem}: no migration`);
      state = attempt('MIGRATION_FAILED', problem, () => migration(state));
    }
    return state;
  }
}

function attempt(
  code: 'INVALID_DATA' | 'MIGRATION_FAILED',
  problem: string,
  work: () => unknown,
): ɵDictionary {
  let result: unknown;
  try {
    result = work();
  } catch (cause) {
    throw failure(code, problem, cause);
  }
  if (ɵisPlainObject(result)) return result;
  throw new IocStateError(code, `${problem}: no plain object was returned`);
}
