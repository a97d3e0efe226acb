import { Kinds } from '../analysis/kinds';
import { Parts } from '../analysis/parts';
import { Call, methodCall, Node, unwrap, userOf } from '../analysis/syntax';
import { rule } from './rule';

const ARRAY_WRITES = new Set('copyWithin fill pop push shift splice unshift'.split(' '));
const REORDERS = new Set(['reverse', 'sort']);
/** Immutable classes have these too, but their result is then used. */
const KEYED_WRITES = new Set(['add', 'clear', 'delete', 'set']);

export const noStateWrite = rule(
  {
    description: 'Do not change in place what state(), a signal or get() gave',
    fixable: 'code',
    messages: {
      write:
        'This changes state in place, which throws in development and tells no listener in production. Make the change in a mutation, through the draft.',
      reorder: '{{name}}() changes the array in the state. Call it on a copy.',
    },
  },
  (context, kinds) => {
    const state = new Parts(kinds.names, (node) => readsState(node, kinds));
    const checkTarget = (given: Node): void => {
      const node = unwrap(given);
      if (node.type === 'MemberExpression' && state.has(node.object)) {
        context.report({ node, messageId: 'write' });
      }
    };

    const checkCall = (node: Call): void => {
      const method = methodCall(node);
      if (!method) return;
      const { name, receiver } = method;
      const isUsed = userOf(node).type !== 'ExpressionStatement';
      if (kinds.names.globalName(node.callee) === 'Object.assign') {
        const [target] = node.arguments;
        if (target && state.has(target)) context.report({ node, messageId: 'write' });
      } else if (REORDERS.has(name) && isUsed) {
        const callee = unwrap(node.callee);
        if (callee.type !== 'MemberExpression' || !state.has(receiver)) return;
        context.report({
          node,
          messageId: 'reorder',
          data: { name },
          fix: (fixer) =>
            callee.computed ? null : fixer.insertTextBefore(callee.property, 'slice().'),
        });
      } else if (
        ARRAY_WRITES.has(name) ||
        REORDERS.has(name) ||
        (KEYED_WRITES.has(name) && !isUsed)
      ) {
        if (state.has(receiver)) context.report({ node, messageId: 'write' });
      }
    };

    return {
      AssignmentExpression: ({ left }) => checkTarget(left),
      UpdateExpression: ({ argument }) => checkTarget(argument),
      UnaryExpression: ({ operator, argument }) => {
        if (operator === 'delete') checkTarget(argument);
      },
      CallExpression: checkCall,
    };
  },
);

function readsState(node: Node, kinds: Kinds): boolean {
  if (node.type !== 'CallExpression') return false;
  const { name, receiver } = methodCall(node) ?? {};
  if (name === 'state' && kinds.inherits(kinds.of(receiver!), name)) return true;
  if (name === 'get') {
    const kind = kinds.of(receiver!);
    if (kind === 'collection' || kind === 'query' || kind === 'ref') return true;
  }
  return !node.arguments.length && kinds.of(node.callee) === 'signal';
}
