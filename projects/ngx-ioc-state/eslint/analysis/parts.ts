import { TSESTree } from '@typescript-eslint/utils';
import { Names } from './names';
import {
  argumentOf,
  isFunction,
  ITERATORS,
  methodCall,
  nameOf,
  Node,
  parametersOf,
  unwrap,
  userOf,
} from './syntax';

/** A `part` is an object inside the root, or the root. A `list` is a new array of parts. */
type Relation = 'part' | 'list' | undefined;

const GIVES_ITEM = new Set(['at', 'find', 'findLast', 'get']);
const GIVES_LIST = new Set(['filter', 'slice', 'toReversed', 'toSorted', 'values']);
const MAX_DEPTH = 50;

/** Follows properties, constants, loops and array methods back to a root, such as a draft. */
export class Parts {
  readonly #names: Names;
  readonly #isRoot: (node: Node) => boolean;

  constructor(names: Names, isRoot: (node: Node) => boolean) {
    this.#names = names;
    this.#isRoot = isRoot;
  }

  has(node: Node): boolean {
    return this.#relation(node, 0) === 'part';
  }

  #relation(given: Node, depth: number): Relation {
    const node = unwrap(given);
    if (depth++ > MAX_DEPTH) return undefined;
    if (this.#isRoot(node)) return 'part';
    if (node.type === 'Identifier') return this.#ofVariable(node, depth);
    if (node.type === 'MemberExpression') return this.#itemOf(node.object, depth);
    if (node.type === 'ArrayExpression') {
      const [only, other] = node.elements;
      const copies = only?.type === 'SpreadElement' && !other;
      return copies && this.#relation(only.argument, depth) ? 'list' : undefined;
    }
    if (node.type === 'CallExpression' && this.#names.libraryCall(node) === 'writable') {
      return node.arguments[0] && this.#relation(node.arguments[0], depth);
    }
    const { name = '', receiver } = methodCall(node) ?? {};
    if (GIVES_ITEM.has(name)) return this.#itemOf(receiver!, depth);
    return GIVES_LIST.has(name) && this.#relation(receiver!, depth) ? 'list' : undefined;
  }

  #itemOf(container: Node, depth: number): Relation {
    return this.#relation(container, depth) && 'part';
  }

  #ofVariable(identifier: TSESTree.Identifier, depth: number): Relation {
    const definition = this.#names.constantOf(identifier);
    if (!definition) return undefined;
    const { node, name } = definition;
    if (name.parent?.type === 'RestElement') return undefined;

    if (node.type === 'VariableDeclarator') {
      const loop = node.parent.parent;
      if (loop.type === 'ForOfStatement' && loop.left === node.parent) {
        return this.#itemOf(loop.right, depth);
      }
      if (!node.init) return undefined;
      if (node.id !== name) return this.#itemOf(node.init, depth);
      const relation = this.#relation(node.init, depth);
      const uses = this.#names.variableOf(identifier)!.references;
      return relation === 'list' && uses.some((use) => putsItem(use.identifier))
        ? undefined
        : relation;
    }
    if (!isFunction(node) || definition.type !== 'Parameter') return undefined;
    const use = argumentOf(node);
    const method = use?.index === 0 ? methodCall(use.call) : undefined;
    const isItem = name.range[1] <= parametersOf(node)[0].range[1];
    return method && isItem && ITERATORS.has(method.name)
      ? this.#itemOf(method.receiver, depth)
      : undefined;
  }
}

/** Whether a use of a list puts something in it, after which its items may be the user's own. */
function putsItem(list: Node): boolean {
  const member = userOf(list);
  if (member.type !== 'MemberExpression') return false;
  const user = userOf(member);
  if (user.type === 'AssignmentExpression') return unwrap(user.left) === member;
  return /^(fill|push|splice|unshift)$/.test(nameOf(member) ?? '');
}
