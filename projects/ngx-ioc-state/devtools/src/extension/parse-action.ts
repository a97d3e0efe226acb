import { IMutation, ɵchildOf } from 'ngx-ioc-state';
import { decode } from './decode';

/** A string in either quotes, a bare key, or a trailing comma. */
const LOOSE =
  /"(?:\\.|[^"\\])*"|'((?:\\.|[^'\\])*)'|([\p{L}_$][\p{L}\d_$]*)(?=\s*:)|,(?=\s*[}\]])/gu;

/**
 * Reads what was typed into the extension's dispatcher: a bare type, or an object in JSON or in
 * the looser form of its template, `{ type: 'cart.add' }`. The text is never run as code.
 */
export function parseAction(text: string): IMutation {
  const trimmed = text.trim();
  const action = trimmed.startsWith('{')
    ? decode(JSON.parse(trimmed.replace(LOOSE, toJson)))
    : { type: trimmed };
  const type = ɵchildOf(action, 'type');
  if (!type || typeof type !== 'string') throw new TypeError('No type');
  return { type, payload: ɵchildOf(action, 'payload') };
}

function toJson(token: string, singleQuoted?: string, bareKey?: string): string {
  if (token === ',') return '';
  if (token.startsWith('"')) return token;
  const requote = (part: string): string => (part === '"' ? '\\"' : part === "\\'" ? "'" : part);
  return `"${bareKey ?? singleQuoted!.replace(/\\.|"/g, requote)}"`;
}
