import { TSESLint } from '@typescript-eslint/utils';
import { Kinds } from '../analysis/kinds';
import { Context } from '../analysis/names';
import { replayedAs } from '../analysis/roles';
import {
  ancestorsOf,
  descendantsOf,
  evaluated,
  Fn,
  isFunction,
  methodCall,
  Node,
  unwrap,
} from '../analysis/syntax';
import { Impurity, impurityOf } from './impurities';
import { rule } from './rule';

export const pureMutation = rule(
  {
    description: 'Keep times, random values and side effects out of code that may run again',
    fixable: 'code',
    messages: {
      value:
        'This reads {{what}} in {{label}}, which may run again and get another. Pass it in as an argument.',
      work: 'This starts {{what}} in {{label}}, which may run again or be taken back. Move it to an action or a reaction.',
      async:
        'The library cannot wait for {{label}}. Do the async work in an action, and call a mutation with its result.',
    },
  },
  (context, kinds) => {
    const check = (fn: Fn): void => {
      const label = replayedAs(fn, kinds)?.label;
      if (!label) return;
      if (fn.async) reportAsync(fn, label, context);
      for (const node of evaluated(fn)) {
        const found = impurityAt(node, kinds, new Set([fn]));
        if (found)
          context.report({ node, messageId: found.messageId, data: { what: found.what, label } });
      }
    };
    return { ArrowFunctionExpression: check, FunctionExpression: check };
  },
);

/** A node's own impurity, or that of a helper in this file which it calls. */
function impurityAt(node: Node, kinds: Kinds, seen: Set<Fn>): Impurity | undefined {
  const found = impurityOf(node, kinds) ?? impurityOfHelper(node, kinds, seen);
  return found?.messageId === 'value' && isOnlyLogged(node, kinds) ? undefined : found;
}

function impurityOfHelper(node: Node, kinds: Kinds, seen: Set<Fn>): Impurity | undefined {
  const helper = helperOf(node, kinds);
  // Another mutation is reported where it stands.
  if (!isFunction(helper) || seen.has(helper) || kinds.isMutation(helper.parent)) return undefined;
  seen.add(helper);
  for (const each of evaluated(helper)) {
    const found = impurityAt(each, kinds, seen);
    if (found) return found;
  }
  return undefined;
}

function helperOf(node: Node, kinds: Kinds): Node | null | undefined {
  if (node.type !== 'CallExpression') return undefined;
  const method = methodCall(node);
  if (!method) {
    const definition = kinds.names.constantOf(unwrap(node.callee));
    return definition?.type === 'FunctionName' ? definition.node : kinds.names.valueOf(node.callee);
  }
  if (method.receiver.type !== 'ThisExpression') return undefined;
  const member = kinds.memberOf(kinds.of(method.receiver), method.name);
  const hasValue = member?.type === 'MethodDefinition' || member?.type === 'PropertyDefinition';
  return hasValue ? member.value : undefined;
}

function isOnlyLogged(node: Node, { names }: Kinds): boolean {
  return [...ancestorsOf(node)].some(
    (each) =>
      each.type === 'CallExpression' && names.globalName(each.callee)?.startsWith('console.'),
  );
}

function reportAsync(fn: Fn, label: string, context: Context): void {
  const { sourceCode } = context;
  const { parent } = fn;
  const isMethod =
    parent.type === 'MethodDefinition' || (parent.type === 'Property' && parent.method);
  const isKeyword = ({ value }: { value: string }): boolean => value === 'async';
  const keyword = isMethod
    ? sourceCode.getTokenBefore(parent.key, isKeyword)
    : sourceCode.getFirstToken(fn);
  const needsPromise = (node: Node): boolean =>
    node.type === 'AwaitExpression' ||
    (node.type === 'ForOfStatement' && node.await) ||
    (node.type === 'ReturnStatement' && !!node.argument);
  const isNeedless =
    fn.body.type === 'BlockStatement' &&
    !fn.returnType &&
    ![...descendantsOf(fn)].some(needsPromise);
  const fix: TSESLint.ReportFixFunction = (fixer) =>
    fixer.removeRange([
      keyword!.range[0],
      sourceCode.getTokenAfter(keyword!, { includeComments: true })!.range[0],
    ]);
  context.report({
    node: keyword!,
    messageId: 'async',
    data: { label },
    fix: isNeedless ? fix : null,
  });
}
