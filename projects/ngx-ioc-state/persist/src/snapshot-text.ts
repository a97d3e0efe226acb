import { SNAPSHOT, unreadable, wrongEncoding } from './format';
import { checkSize, tooDeep } from './limits';

/** The text of a snapshot in any of its forms. */
export function snapshotText(source: unknown): string {
  if (typeof source === 'string') return source;
  if (ArrayBuffer.isView(source)) {
    return decodeFile(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
  }
  // By tag, because a buffer may come from another realm.
  const kind = Object.prototype.toString.call(source);
  if (kind === '[object ArrayBuffer]') return decodeFile(new Uint8Array(source as ArrayBuffer));
  if (/File|Blob|Promise/.test(kind)) {
    throw unreadable(`${SNAPSHOT} is a ${kind.slice(8, -1)}. Pass await file.arrayBuffer()`);
  }
  try {
    return JSON.stringify(source) ?? '';
  } catch (cause) {
    if (cause instanceof RangeError) throw tooDeep(`${SNAPSHOT} is larger than 64 MB or`);
    throw unreadable(`${SNAPSHOT} is not a JSON value`, cause);
  }
}

function decodeFile(bytes: Uint8Array): string {
  checkSize(bytes.length, SNAPSHOT);
  const [a, b, c, d] = bytes;
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) {
    throw unreadable(`${SNAPSHOT} is not text, or is in the UTF-32 encoding. Save it as UTF-8`);
  }
  // JSON begins with an ASCII character, so a zero byte gives UTF-16 away where no mark does.
  const encoding =
    a === 0xfe || a === 0 ? 'utf-16be' : a === 0xff || b === 0 ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Code pages cannot be told apart, and a wrong guess would garble the text for good.
    throw wrongEncoding();
  }
}
