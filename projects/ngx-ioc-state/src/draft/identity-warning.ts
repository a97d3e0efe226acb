// Only development builds call this.
import { nodeOf } from './draft-node';

const FIRST_PARAMETER = /^(?:function\b[^(]*)?\(?\s*([\w$]+)\s*[,)=]/;

export interface IdentityWatch {
  note(item: unknown, answer: unknown): void;
  end(): void;
}

/**
 * No proxy can see `===`. So this looks for a callback whose source compares the row itself, and
 * warns if its answers show that the comparison never matched.
 */
export function watchForIdentity(method: string, callback: object): IdentityWatch | undefined {
  const source = String(callback);
  const row = FIRST_PARAMETER.exec(source)?.[1].replaceAll('$', '\\$');
  if (!row || method === 'forEach') return undefined;
  const name = `(?<![\\w$.])${row}(?![\\w$]|\\s*(?:[.[(]|\\?\\.))`;
  const literal = `(?:null|undefined|void|true|false)\\b|["'\`\\d]`;
  const match = new RegExp(
    `(?<!typeof\\s+)${name}\\s*([!=])==?(?!=|\\s*(?:${literal}))|(?<!null\\s*|[!=])([!=])==?\\s*${name}`,
  ).exec(source);
  if (!match) return undefined;

  const unequal = (match[1] ?? match[2]) === '!';
  let drafts = 0;
  let matched = false;
  return {
    note(item, answer) {
      if (nodeOf(item)) drafts++;
      matched ||= method === 'map' ? answer !== item : !answer === unequal;
    },
    end() {
      if (matched || !drafts) return;
      console.warn(
        `ngx-ioc-state: the callback of ${method}() compares a row of the draft with another object, and none was equal. A draft is never === the object that it stands for. Compare ids, or current(row).`,
      );
    },
  };
}
