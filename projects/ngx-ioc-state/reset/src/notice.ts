// What a sign-out leaves in storage. This spelling is permanent: see docs/stored-format.md.
import { ɵchildOf } from 'ngx-ioc-state';

export const NOTICE_KEY = 'ngx-ioc-state:reset';

/** The last sign-out in this browser. It holds nothing of the user. */
export interface Notice {
  /** Its time, made to rise. A text that records a lower one was written before it. */
  readonly epoch: number;
  readonly keep: readonly string[];
  /** Whether IndexedDB has been swept, which a page that closes may not live to do. */
  readonly swept?: boolean;
}

export function parseNotice(text: unknown): Notice | undefined {
  const json = parse(text);
  const isValid = Number.isFinite(ɵchildOf(json, 'epoch')) && Array.isArray(ɵchildOf(json, 'keep'));
  return isValid ? (json as Notice) : undefined;
}

/** What `persist` records in each text. */
interface Rule {
  readonly name?: unknown;
  readonly on?: unknown;
  readonly epoch?: unknown;
}

/** A backup's key without its suffix. Any other key is itself. */
export function mainKeyOf(key: string): string {
  return key.replace(/:backup(:\d+)?$/, '');
}

/**
 * Whether a text was left by a user who has signed out since. A backup follows its `main` text.
 * One that records no rule is ours only by its key, and is taken for old only while `sweeping`.
 */
export function isStale(
  { epoch, keep }: Notice,
  key: string,
  text: unknown,
  sweeping: boolean,
  main?: unknown,
): boolean {
  const mainKey = mainKeyOf(key);
  const own = ruleOf(text);
  const byKey = sweeping && key.startsWith('ioc:') && { name: mainKey.slice(4), on: 'remove' };
  const rule = ruleOf(main) ?? own ?? byKey;
  return (
    !!rule &&
    rule.on === 'remove' &&
    !keep.some((name) => name === rule.name || name === mainKey) &&
    !(Number(own?.epoch) >= epoch)
  );
}

function ruleOf(text: unknown): Rule | undefined {
  // Other libraries' texts may be large, and are not parsed.
  const isOurs = typeof text === 'string' && text.startsWith('{"ioc":');
  return (isOurs && (ɵchildOf(parse(text), 'reset') as Rule | undefined)) || undefined;
}

function parse(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return undefined;
  }
}
