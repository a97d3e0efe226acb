// The envelopes of stored text and of snapshots. They are permanent: see docs/stored-format.md.
import { IocStateError, ɵDictionary, ɵisPlainObject } from 'ngx-ioc-state';
import { Codecs, decode, encode } from './codec';
import { Path } from './defaults';
import { coded } from './failure';
import { checkSize, checkText } from './limits';
import { Marks } from './marks';

/** Format 2 is format 1 with codecs. Only what needs it has it, since the first release cannot read it. */
const PLAIN = 1;
const WITH_CODECS = 2;
/** Marks are kept among the revisions, since the first release writes those back. */
const TAB = '$tab:';
export const SNAPSHOT = 'The snapshot';

/** One state's data, as some release saved it. */
export interface Part {
  readonly version: number;
  readonly state: ɵDictionary;
  /** The keys of the defaults that the data did not have. Any other missing key is a new one. */
  readonly removed: readonly Path[];
}

/** What `resetOn` does with a text, even in a visit that never creates its service. */
export interface ResetRule {
  readonly name: string;
  readonly on: 'remove' | 'keep';
  /** The last sign-out before it was written. */
  readonly epoch: number;
}

export interface StoredPart extends Part {
  /** How often each key has been written, which the first release needs. */
  readonly revisions?: ReadonlyMap<string, number>;
  readonly marks?: Marks;
  readonly reset?: ResetRule;
}

/**
 * The persisted keys of an application's services, as a JSON value. See {@link getSnapshot}.
 *
 * @example
 * const snapshot: Snapshot = getSnapshot(store);
 * const file = new Blob([JSON.stringify(snapshot)], { type: 'application/json' });
 */
export interface Snapshot {
  /** The number of the format. */
  ioc: number;
  /** Each service's data, under its storage key. */
  parts: Record<
    string,
    { version: number; state: unknown; removed?: string[][]; codecs?: string[] }
  >;
  /** Says that U+FFFD in the data is the data's own, and no sign of a wrong encoding. */
  replacementCharacters?: boolean;
}

export function printStored(part: StoredPart, codecs: Codecs, label: string): string {
  const marks = [...(part.marks ?? [])].map(([tab, save]) => [TAB + tab, save]);
  const revisions = Object.fromEntries([...(part.revisions ?? []), ...marks]);
  const { reset } = part;
  const json = partToJson(part, codecs, label);
  const text = JSON.stringify({ ioc: formatOf([json]), ...json, revisions, reset });
  // What could not be read back must not replace what can.
  checkSize(text.length, label);
  return text;
}

export function parseStored(
  text: string,
  reader: { version: number; codecs: Codecs },
  label: string,
): StoredPart {
  const json = parseObject(text, 2, label);
  if (typeof json['ioc'] !== 'number') return { version: 1, state: json, removed: [] };
  checkFormat(json, Array.isArray(json['codecs']), label);
  checkVersion(json['version'], reader.version, label);
  // Of a rule, only `on` is read, and compared.
  const part = {
    ...partFromJson(json, reader.codecs, label),
    reset: json['reset'] as ResetRule | undefined,
  };
  if (!ɵisPlainObject(json['revisions'])) return part;

  const revisions = new Map<string, number>();
  const marks = new Map<string, number>();
  for (const [key, count] of Object.entries(json['revisions'])) {
    if (key.startsWith(TAB)) marks.set(key.slice(TAB.length), Number(count) || 0);
    else revisions.set(key, Number(count) || 0);
  }
  return { ...part, revisions, marks: marks.size ? marks : undefined };
}

export function printPart(part: Part, codecs: Codecs, label: string): string {
  return JSON.stringify(partToJson(part, codecs, label));
}

/** Each call gives a copy of its own, which a migration may edit. With no `codecs`, it only checks. */
export function parsePart(text: string, codecs: Codecs | undefined, label: string): Part {
  return partFromJson(JSON.parse(text), codecs, label);
}

/** Joins printed parts. */
export function toSnapshot(parts: ReadonlyMap<string, string>): Snapshot {
  const json = Object.fromEntries([...parts].map(([key, text]) => [key, JSON.parse(text)]));
  return {
    ioc: formatOf(Object.values(json)),
    parts: json,
    ...([...parts].flat().some(hasReplacement) && { replacementCharacters: true }),
  };
}

/** Splits a snapshot into printed parts. */
export function splitSnapshot(text: string): Map<string, string> {
  // A raw NUL is never JSON; it is what UTF-16 looks like when read as UTF-8.
  if (text.slice(0, 8).includes('\0')) throw wrongEncoding();
  const json = parseObject(text, 4, SNAPSHOT);
  const { ioc, parts, replacementCharacters } = json;
  checkFormat(json, ɵisPlainObject(parts), SNAPSHOT);
  if ((ioc !== PLAIN && ioc !== WITH_CODECS) || !ɵisPlainObject(parts)) {
    throw unreadable('This is JSON, but not a snapshot of saved data');
  }
  if (!replacementCharacters && hasReplacement(text)) throw wrongEncoding();
  return new Map(Object.entries(parts).map(([key, part]) => [key, JSON.stringify(part)]));
}

export function checkVersion(version: unknown, maxVersion: number, label: string): void {
  if (typeof version === 'number' && version > maxVersion) {
    throw new IocStateError(
      'NEWER_DATA',
      `${label} is from a newer release (version ${version}; this one reads up to ${maxVersion})`,
    );
  }
}

export function isVersion(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value > 0;
}

export function unreadable(problem: string, cause?: unknown): IocStateError {
  return new IocStateError('UNREADABLE_DATA', problem, { cause });
}

export function wrongEncoding(): IocStateError {
  return unreadable(
    `${SNAPSHOT} is cut short or in the wrong encoding, such as the Windows-1252 code page. Save it as UTF-8`,
  );
}

function formatOf(parts: readonly { codecs?: unknown }[]): number {
  return parts.some(({ codecs }) => codecs) ? WITH_CODECS : PLAIN;
}

/** What calls itself format 2, but is not `familiar` as that, is left alone too. */
function checkFormat({ ioc }: ɵDictionary, familiar: boolean, label: string): void {
  if (typeof ioc === 'number' && ioc > (familiar ? WITH_CODECS : PLAIN)) {
    throw new IocStateError('NEWER_DATA', `${label} is from a newer release (format ${ioc})`);
  }
}

function parseObject(text: string, envelope: number, label: string): ɵDictionary {
  checkText(text, envelope, label);
  // This also takes off byte-order marks.
  const trimmed = text.trim();
  let json: unknown;
  try {
    json = JSON.parse(trimmed);
  } catch (cause) {
    throw unreadable(`${label} is ${trimmed ? 'cut short or not JSON' : 'empty'}`, cause);
  }
  if (ɵisPlainObject(json)) return json;
  throw unreadable(`${label} is not a JSON object`);
}

function partToJson({ version, state, removed }: Part, codecs: Codecs, label: string): ɵDictionary {
  const used = new Set<string>();
  return {
    version,
    state: encode(state, label, codecs, used),
    removed: removed.length ? removed : undefined,
    codecs: used.size ? [...used] : undefined,
  };
}

function partFromJson(json: ɵDictionary, codecs: Codecs | undefined, label: string): Part {
  let cause: unknown;
  try {
    const { version, removed = [] } = json;
    const state = decode(json['state'], label, codecs);
    if (isVersion(version) && ɵisPlainObject(state) && isPathList(removed)) {
      return { version, state, removed };
    }
  } catch (error) {
    cause = error;
  }
  throw coded('UNREADABLE_DATA', `${label} is damaged`, cause);
}

function isPathList(value: unknown): value is Path[] {
  return Array.isArray(value) && value.every((path) => Array.isArray(path) && path.length);
}

function hasReplacement(text: string): boolean {
  return text.includes('\ufffd');
}
