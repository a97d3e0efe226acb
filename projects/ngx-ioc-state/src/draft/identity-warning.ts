// Only development builds call this.
import { nodeOf } from './draft-node';
import { isObject, shallowCopy } from './values';

type Callback = (item: unknown, index: number, list: object) => unknown;

const FIRST_PARAMETER = /^(?:function\b[^(]*)?\(?\s*([\w$]+)\s*[,)=]/;
/** The start of a function, and the parentheses that call nothing but `state()`. */
const HARMLESS = /^function\b[^(]*\(|\b(?:return|if)\s*\(|\.state\(\)/g;
/** A call, an assignment, or anything else that running a callback again could repeat. */
const EFFECT = /[\w$)\].]\s*\(|(?<![=!<>])=(?![=>])|<<=|>>=|\+\+|--|`|\b(?:delete|new)\b/;

/**
 * No proxy can see `===`. So a callback that compares the row itself, and does nothing but read, is
 * asked again about the row's own object and about a twin of it. If it tells those two apart, and
 * takes the draft for the twin, it was looking for that object. The result checks one row.
 */
export function watchForIdentity(method: string, callback: Callback): Callback | undefined {
  const source = String(callback);
  const row = FIRST_PARAMETER.exec(source)?.[1].replaceAll('$', '\\$');
  const compares = RegExp(`(?<![\\w$.])${row}\\s*[!=]=|[!=]=\\s*${row}(?![\\w$.[?])`);
  if (!row || !compares.test(source) || EFFECT.test(source.replace(HARMLESS, ' ')))
    return undefined;

  let warned = false;
  return (item, index, list) => {
    const base = nodeOf(item)?.base;
    if (!base || warned) return;
    const ask = (given: unknown): unknown => {
      try {
        const answer = callback(given, index, list);
        return answer === given ? 'itself' : isObject(answer) ? 'another' : answer;
      } catch {
        // The object lacks what has been written to its draft.
        return undefined;
      }
    };
    const forTwin = ask(shallowCopy(base));
    if (Object.is(ask(base), forTwin) || !Object.is(ask(item), forTwin)) return;
    warned = true;
    console.warn(
      `ngx-ioc-state: the callback of ${method}() compares a row of the draft with the object that it stands for, and the two are never ===. Compare ids, or current(row).`,
    );
  };
}
