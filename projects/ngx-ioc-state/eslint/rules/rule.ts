import { TSESLint } from '@typescript-eslint/utils';
import { Kinds } from '../analysis/kinds';
import { Context, Names } from '../analysis/names';

export type Rule = TSESLint.RuleModule<string, []>;

interface About {
  readonly description: string;
  readonly messages: Record<string, string>;
  readonly fixable?: 'code';
  readonly hasSuggestions?: boolean;
}

export function rule(
  { description, ...about }: About,
  create: (context: Context, kinds: Kinds) => TSESLint.RuleListener,
): Rule {
  return {
    meta: { type: 'problem', docs: { description }, schema: [], ...about },
    defaultOptions: [],
    create: (context) => create(context, new Kinds(new Names(context))),
  };
}
