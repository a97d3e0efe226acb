import { ɵDictionary } from 'ngx-ioc-state';
import { patch } from './entries';
import { parseStored, Part, printStored, ResetRule } from './format';
import { Save } from './saves';
import { Schema } from './schema';

/** Web Storage would have no room for a larger state twice over. */
const MAX_STATE = 2e6;

/** This spelling is permanent: see docs/stored-format.md. */
interface Letter {
  readonly before: Part | undefined;
  readonly after: Part;
  readonly mark: Save['mark'];
}

/**
 * A browser may drop the IndexedDB write of a page that is closing. So that page also leaves its
 * saves in `localStorage`, which takes them at once, and the next tab to read the key writes them.
 * Nothing here throws: it is only a second chance.
 */
export class Outbox {
  private readonly prefix: string;
  private readonly own: string;
  /** The texts whose saves this tab has, by name. */
  private readonly held = new Map<string, string>();

  constructor(
    key: string,
    private readonly schema: Schema,
  ) {
    this.prefix = `${key}:unsaved:`;
    this.own = this.prefix + Math.random().toString(36).slice(2, 10);
  }

  leave(saves: readonly Save[], size: number, reset: ResetRule | undefined): void {
    const { schema } = this;
    if (size > MAX_STATE) return;
    attempt(() => {
      const letters = saves.map(({ before, after, mark }): Letter => {
        return { before: before && schema.toPart(before), after: schema.toPart(after), mark };
      });
      const part = { version: schema.version, state: { saves: letters }, removed: [], reset };
      const text = printStored(part, schema.codecs, this.own);
      localStorage.setItem(this.own, text);
      this.held.set(this.own, text);
    });
  }

  /** The saves that other pages have left since the last call. */
  collect(isStale: (text: string) => boolean): Save[] {
    const { schema, held } = this;
    const collectFrom = (name: string): Save[] => {
      const text = localStorage.getItem(name)!;
      if (held.get(name) === text || isStale(text)) return [];
      const valuesOf = (part: Part): ɵDictionary => patch(schema.defaults, schema.read(part, name));
      // Whatever has another shape throws below.
      const letters = parseStored(text, schema, name).state['saves'] as Letter[];
      const saves = letters.map((letter): Save => {
        const [before, after] = [letter.before && valuesOf(letter.before), valuesOf(letter.after)];
        const [tab, number] = letter.mark!;
        const keys = schema.differing(before ?? {}, after);
        return { before, after, keys, mark: [String(tab), Number(number) || 0], seen: new Map() };
      });
      held.set(name, text);
      return saves;
    };
    return this.names().flatMap((name) => attempt(() => collectFrom(name)) ?? []);
  }

  /** Removes the texts whose saves this tab has stored, or `all`. */
  empty(all = false): void {
    const { held } = this;
    for (const name of all ? this.names() : held.keys()) {
      attempt(
        () =>
          (all || localStorage.getItem(name) === held.get(name)) && localStorage.removeItem(name),
      );
    }
    held.clear();
  }

  private names(): string[] {
    return (attempt(() => Object.keys(localStorage)) ?? []).filter((name) =>
      name.startsWith(this.prefix),
    );
  }
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
