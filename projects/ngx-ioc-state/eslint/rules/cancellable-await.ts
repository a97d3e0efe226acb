import { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { Kinds } from '../analysis/kinds';
import { Names } from '../analysis/names';
import { isBody } from '../analysis/roles';
import {
  ancestorsOf,
  childrenOf,
  descendantsOf,
  evaluated,
  Fn,
  isFunction,
  methodCall,
  nameOf,
  Node,
  parametersOf,
  unwrap,
  userOf,
} from '../analysis/syntax';
import { rule } from './rule';

const COLLECTION_WRITES = new Set('add insert move remove replace set update upsert'.split(' '));

export const cancellableAwait = rule(
  {
    description:
      "Wait through run.call in an action's body, so that a cancelled run writes nothing",
    hasSuggestions: true,
    messages: {
      bypass:
        'A cancelled run goes on after this await, and makes the write on line {{line}}. Wait with run.call() instead.',
      wrap: 'Wait with {{run}}.call().',
    },
  },
  (context, kinds) => ({
    AwaitExpression(node): void {
      const { names } = kinds;
      const body = [...ancestorsOf(node)].find(isFunction);
      if (!body || !isBody(body, names) || isCancellable(node.argument, body, names)) return;
      const write = writeAfter(node, body, kinds);
      if (!write) return;

      const [run] = parametersOf(body);
      const { argument } = node;
      // Only a suggestion: run.call also subscribes to an Observable, and throws an action's failure.
      const suggest = (run?.type === 'Identifier' ? [run.name] : []).map((name) => ({
        messageId: 'wrap',
        data: { run: name },
        fix: (fixer: TSESLint.RuleFixer) => [
          fixer.insertTextBefore(argument, `${name}.call(`),
          fixer.insertTextAfter(argument, ')'),
        ],
      }));
      context.report({ node, messageId: 'bypass', data: { line: write.loc.start.line }, suggest });
    },
  }),
);

/** Whether a node is the run, or a constant made from it, in a use that can notice a cancellation. */
function isRunUse(node: Node, body: Fn, names: Names): boolean {
  if (node.type !== 'Identifier') return false;
  const definition = names.constantOf(node);
  const [run] = parametersOf(body);
  if (definition?.node === body && definition.type === 'Parameter') {
    const isFirst = definition.name.range[1] <= run.range[1];
    return isFirst && !['optimistic', 'receive'].includes(nameOf(userOf(node)) ?? '');
  }
  const declarator = definition?.node.type === 'VariableDeclarator' ? definition.node : undefined;
  // Only an earlier declaration, so that this ends.
  if (!declarator?.init || declarator.range[1] > node.range[0]) return false;
  const parts = [...descendantsOf(declarator.init)];
  // An answer is only data, but the body of a fetch's response is aborted with it.
  const isAnswer = parts.some(({ type }) => type === 'AwaitExpression');
  if (isAnswer && !parts.some((each) => each.type === 'Identifier' && each.name === 'abortSignal'))
    return false;
  if (
    isAnswer &&
    !/^(json|text|blob|bytes|arrayBuffer|formData|body)$/.test(nameOf(userOf(node)) ?? '')
  )
    return false;
  return parts.some((each) => isRunUse(each, body, names));
}

function isCancellable(node: Node, body: Fn, names: Names): boolean {
  return [...descendantsOf(node)].some((each) => isRunUse(each, body, names));
}

/** The first write that follows an await, unless the run is consulted before it. */
function writeAfter(wait: TSESTree.AwaitExpression, body: Fn, kinds: Kinds): Node | undefined {
  for (const node of following(wait, body)) {
    if (isWrite(node, kinds)) return node;
    if (isRunUse(node, body, kinds.names)) return undefined;
  }
  return undefined;
}

/** What runs after a node, on the straight path to the end of its function. */
function* following(start: Node, body: Fn): Generator<Node> {
  for (let node = start; node !== body; node = node.parent!) {
    const parent = node.parent!;
    for (const next of laterParts(parent, node)) {
      yield* evaluated(next);
      if (leaves(next)) return;
    }
    if (leaves(parent)) return;
    yield parent;
  }
}

function laterParts(parent: Node, node: Node): Node[] {
  const after = (list: readonly Node[]): Node[] =>
    list.filter((each) => each.range[0] >= node.range[1]);
  if (parent.type === 'BlockStatement') return after(parent.body);
  if (parent.type === 'SwitchCase') return after(parent.consequent);
  if (parent.type === 'CallExpression')
    return after(parent.arguments).filter((each) => !isFunction(each));
  if (parent.type === 'IfStatement' && parent.test === node) return after(childrenOf(parent));
  if (parent.type === 'ForOfStatement' && parent.right === node) return [parent.body];
  return [];
}

function leaves({ type }: Node): boolean {
  return /^(Return|Throw|Break|Continue)Statement$/.test(type);
}

function isWrite(node: Node, kinds: Kinds): boolean {
  if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') {
    const target = unwrap(node.type === 'UpdateExpression' ? node.argument : node.left);
    return (
      target.type === 'MemberExpression' &&
      kinds.isStateField(kinds.of(target.object), nameOf(target))
    );
  }
  if (node.type !== 'CallExpression') return false;
  if (kinds.names.libraryCall(node) === 'receive') return true;
  const method = methodCall(node);
  if (!method) return false;
  const { name } = method;
  const kind = kinds.of(method.receiver);
  if (kind === 'collection') return COLLECTION_WRITES.has(name);
  if (kind === 'query') return name === 'update';
  if (kind === 'ref') return name === 'mutate' || name === 'reset';
  return (
    (name === 'mutate' && kinds.inherits(kind, name)) ||
    kinds.isMutation(kinds.memberOf(kind, name))
  );
}
