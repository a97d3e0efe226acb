// Questions that one node and its parents can answer.
import { TSESTree } from '@typescript-eslint/utils';

export type Node = TSESTree.Node;
export type Call = TSESTree.CallExpression;
export type Class = TSESTree.ClassDeclaration | TSESTree.ClassExpression;
export type Fn =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionExpression | TSESTree.FunctionDeclaration;

/** Array methods that call their callback at once, with an item first. */
export const ITERATORS = new Set(
  'every filter find findIndex findLast findLastIndex flatMap forEach map some'.split(' '),
);
const OTHERS_THAT_CALL_AT_ONCE = new Set(['from', 'reduce', 'reduceRight', 'sort', 'toSorted']);

export function isFunction(node: Node | null | undefined): node is Fn {
  return /^(ArrowFunctionExpression|Function(Expression|Declaration))$/.test(node?.type ?? '');
}

export function isClass(node: Node | undefined): node is Class {
  return node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression';
}

/** An expression without the casts, `!` and `?.` around it. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case 'ChainExpression':
    case 'TSAsExpression':
    case 'TSNonNullExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
      return unwrap(node.expression);
    default:
      return node;
  }
}

/** The node that uses an expression's value. */
export function userOf(node: Node): Node {
  const parent = node.parent!;
  return unwrap(parent) === parent ? parent : userOf(parent);
}

/** The name of a property or a class member, unless it is worked out at run time. */
export function nameOf(node: Node): string | undefined {
  const key = 'key' in node ? node.key : node.type === 'MemberExpression' && node.property;
  if (!key) return undefined;
  if (key.type === 'Literal') return String(key.value);
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' && !('computed' in node && node.computed) ? key.name : undefined;
}

/** The parts of `receiver.name(...)`. */
export function methodCall(node: Node): { receiver: Node; name: string; call: Call } | undefined {
  const call = unwrap(node);
  if (call.type !== 'CallExpression') return undefined;
  const callee = unwrap(call.callee);
  const name = nameOf(callee);
  if (callee.type !== 'MemberExpression' || name === undefined) return undefined;
  return { receiver: unwrap(callee.object), name, call };
}

/** The call to which a node is an argument, and its place there. */
export function argumentOf(node: Node): { call: Call; index: number } | undefined {
  const call = userOf(node);
  if (call.type !== 'CallExpression') return undefined;
  const index = call.arguments.findIndex((argument) => unwrap(argument) === node);
  return index < 0 ? undefined : { call, index };
}

export function* ancestorsOf(node: Node): Generator<Node> {
  for (let parent = node.parent; parent; parent = parent.parent) yield parent;
}

export function childrenOf(node: Node): Node[] {
  return Object.entries(node)
    .filter(([key]) => !['parent', 'tokens', 'comments'].includes(key))
    .flatMap(([, value]) => value)
    .filter((child) => typeof child?.type === 'string' && child.range)
    .sort((a: Node, b: Node) => a.range[0] - b.range[0]);
}

export function* descendantsOf(node: Node): Generator<Node> {
  yield node;
  for (const child of childrenOf(node)) yield* descendantsOf(child);
}

/** What runs when a node does, operands first. A function that is kept for later is left out. */
export function* evaluated(node: Node): Generator<Node> {
  for (const child of childrenOf(node)) {
    if (!isClass(child) && (!isFunction(child) || runsAtOnce(child))) yield* evaluated(child);
  }
  yield node;
}

function runsAtOnce(fn: Fn): boolean {
  const user = userOf(fn);
  if (user.type === 'CallExpression' && unwrap(user.callee) === fn) return true;
  const name = methodCall(user)?.name ?? '';
  return ITERATORS.has(name) || OTHERS_THAT_CALL_AT_ONCE.has(name);
}

/** The class whose instance `this` is at a node. */
export function classAround(node: Node): Class | undefined {
  for (const each of ancestorsOf(node)) {
    if (each.type === 'MethodDefinition' || each.type === 'PropertyDefinition') {
      return each.static ? undefined : each.parent.parent;
    }
    const hasOwnThis = isFunction(each) && each.type !== 'ArrowFunctionExpression';
    if (each.type === 'StaticBlock') return undefined;
    if (hasOwnThis && each.parent.type !== 'MethodDefinition') return undefined;
  }
  return undefined;
}

/** A function's parameters, without TypeScript's `this`. */
export function parametersOf(fn: Fn): Node[] {
  return fn.params.filter((each) => each.type !== 'Identifier' || each.name !== 'this');
}
