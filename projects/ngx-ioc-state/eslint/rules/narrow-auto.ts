import { TSESLint } from '@typescript-eslint/utils';
import { optionOf } from '../analysis/roles';
import { Call, evaluated, Fn, methodCall, Node, unwrap } from '../analysis/syntax';
import { rule } from './rule';

export const narrowAuto = rule(
  {
    description: "Read single keys in an action's auto, not its owner's whole state",
    fixable: 'code',
    messages: {
      whole:
        "This makes every write to the state run the action again, its own included. Read one key, with signal('key')().",
    },
  },
  (context, kinds) => {
    const { sourceCode } = context;

    const readsWhole = (call: Call, owner: Node): boolean => {
      const isOwner = (node: Node | undefined): boolean =>
        !!node && sourceCode.getText(unwrap(node)) === sourceCode.getText(unwrap(owner));
      const { name, receiver } = methodCall(call) ?? {};
      if (name === 'state') return isOwner(receiver) && kinds.inherits(kinds.of(receiver!), name);
      if (name !== 'get' || receiver?.type !== 'CallExpression') return false;
      return kinds.names.libraryCall(receiver) === 'stateOf' && isOwner(receiver.arguments[0]);
    };

    /** `state().key` becomes `signal('key')()`. */
    const narrow = (call: Call, fixer: TSESLint.RuleFixer): TSESLint.RuleFix | null => {
      const { callee, parent } = call;
      if (callee.type !== 'MemberExpression' || callee.computed) return null;
      if (parent.type !== 'MemberExpression' || parent.computed) return null;
      const isCalled = parent.parent.type === 'CallExpression' && parent.parent.callee === parent;
      if (isCalled) return null;
      const range = [callee.property.range[0], parent.range[1]] as const;
      const isOnePiece = /^\w+\(\)\s*\??\.\s*[\w$]+$/.test(sourceCode.text.slice(...range));
      return isOnePiece
        ? fixer.replaceTextRange(range, `signal('${parent.property.name}')()`)
        : null;
    };

    const check = (fn: Fn): void => {
      const owner = optionOf(fn, 'auto', kinds.names)?.arguments[0];
      if (!owner) return;
      for (const node of evaluated(fn)) {
        if (node.type === 'CallExpression' && readsWhole(node, owner)) {
          context.report({ node, messageId: 'whole', fix: (fixer) => narrow(node, fixer) });
        }
      }
    };
    return { ArrowFunctionExpression: check, FunctionExpression: check };
  },
);
