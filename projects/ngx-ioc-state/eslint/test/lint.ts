import { Linter } from 'eslint';
import { parser } from 'typescript-eslint';
import plugin from '../plugin';

const HEAD = `import { HttpClient } from '@angular/common/http';
import { inject, signal, untracked } from '@angular/core';
import { Router } from '@angular/router';
import { action, ActionRun, IocService, Mutation, OnMutation, receive, stateOf, writable } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { stateful } from 'ngx-ioc-state/plain';
import { pagedQuery, query } from 'ngx-ioc-state/query';
interface Item { id: number; tags: string[] }
`;

/** A file with the usual imports. */
export const file = (code: string) => HEAD + code;

/** A file with a service that has these members, among others. */
export const service = (members: string, rest = '') =>
  file(`class Cart extends IocService<State> {
  http = inject(HttpClient);
  router = inject(Router);
  rows = collection(this, 'rows');
  items = this.signal('items');
  page = query(this, 'page', () => []);
  @Mutation() set(value: unknown) { this.draft.value = value; }
  ${members}
}
${rest}`);

export function linterFor(rule: string, cwd = process.cwd()) {
  const linter = new Linter({ cwd });
  const config: any = {
    files: ['**/*.ts'],
    languageOptions: { parser },
    plugins: { ioc: plugin },
    rules: { [`ioc/${rule}`]: 'error' },
  };
  const messages = (code: string) => {
    const all = linter.verify(code, config, `${cwd}/file.ts`);
    expect(all.filter(({ ruleId }) => !ruleId)).toEqual([]);
    return all;
  };
  return {
    messages,
    /** The text under each report. */
    found: (code: string) =>
      messages(code).map(({ line, column, endColumn }) =>
        code.split('\n')[line - 1].slice(column - 1, endColumn! - 1),
      ),
    fixed: (code: string) => linter.verifyAndFix(code, config, 'file.ts').output,
  };
}
