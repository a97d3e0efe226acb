import { TSESLint } from '@typescript-eslint/utils';
import { Kinds } from '../analysis/kinds';
import { Context } from '../analysis/names';
import { Parts } from '../analysis/parts';
import { isPlainData } from '../analysis/plain-data';
import { replayedAs } from '../analysis/roles';
import {
  ancestorsOf,
  descendantsOf,
  isFunction,
  methodCall,
  nameOf,
  Node,
  unwrap,
} from '../analysis/syntax';
import { rule } from './rule';

export const noDraftIdentity = rule(
  {
    description: 'Do not compare a draft by identity, or clone it',
    fixable: 'code',
    messages: {
      compare: 'A draft is never === the object that it stands for. Compare ids, or use current().',
      clone: 'structuredClone() throws on a draft. Give it current() of the draft.',
    },
  },
  (context, kinds) => {
    const { names } = kinds;
    const drafts = new Parts(names, (node) => isDraft(node, kinds));
    const report = (node: Node, messageId: string, draft: Node): void =>
      context.report({ node, messageId, fix: (fixer) => wrapInCurrent(draft, fixer, context) });

    const compare = (node: Node, a: Node, b: Node): void => {
      for (const [draft, other] of [
        [a, b],
        [b, a],
      ]) {
        if (drafts.has(draft) && isPlainArgument(unwrap(other), drafts, kinds))
          report(node, 'compare', draft);
      }
    };

    return {
      BinaryExpression(node): void {
        if (/^[!=]==?$/.test(node.operator)) compare(node, node.left, node.right);
      },
      CallExpression(node): void {
        const callee = names.globalName(node.callee);
        const [first, second] = node.arguments;
        if (callee === 'Object.is' && second) compare(node, first, second);
        if (callee === 'structuredClone' && first && drafts.has(first))
          report(node, 'clone', first);
      },
    };
  },
);

function isDraft(node: Node, kinds: Kinds): boolean {
  if (node.type === 'Identifier') {
    const definition = kinds.names.constantOf(node);
    const fn = definition?.type === 'Parameter' ? definition.node : undefined;
    return isFunction(fn) && replayedAs(fn, kinds)?.draft === definition!.name;
  }
  if (node.type !== 'MemberExpression' || node.object.type !== 'ThisExpression') return false;
  const owner = kinds.of(node.object);
  if (nameOf(node) === 'draft' && kinds.inherits(owner, 'draft')) return true;
  const inMutation = [...ancestorsOf(node)].some((each) => kinds.isMutation(each));
  return inMutation && kinds.isStateField(owner, nameOf(node));
}

/** Whether a node is a parameter that holds plain data, and no draft. */
function isPlainArgument(node: Node, drafts: Parts, kinds: Kinds): boolean {
  const definition = kinds.names.constantOf(node);
  if (definition?.type !== 'Parameter' || drafts.has(node)) return false;
  const fn = definition.node;
  // Any other function inside a mutation may have been handed a draft.
  const isInner = [...ancestorsOf(fn)].some((each) => isFunction(each) && replayedAs(each, kinds));
  if (isInner || !isPlainData(node, kinds.names)) return false;
  if (fn.parent.type !== 'MethodDefinition') return true;

  const method = fn.parent;
  const isOuter = [...ancestorsOf(node)].some(
    (each) => isFunction(each) && replayedAs(each, kinds),
  );
  const getsDraft = [...descendantsOf(method.parent)].some((each) => {
    const { name, call } = methodCall(each) ?? {};
    return name === nameOf(method) && call?.arguments.some((argument) => drafts.has(argument));
  });
  return isOuter && !getsDraft;
}

function wrapInCurrent(
  node: Node,
  fixer: TSESLint.RuleFixer,
  { sourceCode }: Context,
): TSESLint.RuleFix[] | null {
  const imports = sourceCode.ast.body.filter((each) => each.type === 'ImportDeclaration');
  const specifiers = imports
    .filter(({ source, importKind }) => source.value === 'ngx-ioc-state' && importKind !== 'type')
    .flatMap((each) => each.specifiers)
    .filter((each) => each.type === 'ImportSpecifier');
  const existing = specifiers.find(({ imported }) => sourceCode.getText(imported) === 'current');
  const name = existing?.local.name ?? 'current';

  let scope: TSESLint.Scope.Scope | null = sourceCode.getScope(node);
  while (scope && !scope.set.has(name)) scope = scope.upper;
  const isTaken = scope?.set.get(name)?.defs.some((definition) => definition.node !== existing);
  if (isTaken || !imports.length) return null;

  const wrap = [fixer.insertTextBefore(node, `${name}(`), fixer.insertTextAfter(node, ')')];
  if (existing) return wrap;
  const newline = sourceCode.text.includes('\r\n') ? '\r\n' : '\n';
  const addImport = specifiers.length
    ? fixer.insertTextBefore(specifiers[0], 'current, ')
    : fixer.insertTextAfter(imports.at(-1)!, `${newline}import { current } from 'ngx-ioc-state';`);
  return [addImport, ...wrap];
}
