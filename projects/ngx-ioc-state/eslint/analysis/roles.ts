// What the library does with a function.
import { Kinds } from './kinds';
import { Names } from './names';
import {
  argumentOf,
  Call,
  Fn,
  isFunction,
  methodCall,
  nameOf,
  Node,
  parametersOf,
  unwrap,
  userOf,
} from './syntax';

const TAKES_BODY = new Set<string | undefined>(['action', 'query', 'pagedQuery']);

/** A function that the library may run again. `draft` is the parameter that gets a draft. */
export interface Replayed {
  readonly label: string;
  readonly draft?: Node;
}

export function replayedAs(fn: Fn, kinds: Kinds): Replayed | undefined {
  const { names } = kinds;
  const parameters = parametersOf(fn);
  const decorator = kinds.mutationDecorator(fn.parent);
  if (decorator) {
    const last = parameters.at(-1);
    const option = decorator.type === 'CallExpression' ? decorator.arguments[0] : undefined;
    const isClassic = option && (names.valueOf(option) ?? option).type !== 'ObjectExpression';
    const takesDraft = isClassic && last?.type === 'Identifier' && last.optional;
    return { label: 'a mutation', draft: takesDraft ? last : undefined };
  }
  if (optionOf(fn, 'optimistic', names)) return { label: '`optimistic`' };
  if (optionOf(fn, 'receive', names)) return { label: '`receive`' };

  const use = argumentOf(fn);
  if (!use) return undefined;
  if (names.libraryCall(use.call) === 'receive') return { label: '`receive`' };
  const { name, receiver } = methodCall(use.call) ?? {};
  if (name === 'optimistic' || name === 'receive') {
    return isRun(receiver!, names) ? { label: `\`${name}\`` } : undefined;
  }
  if (name !== 'mutate' && name !== 'update') return undefined;
  const kind = kinds.of(receiver!);
  const edits =
    name === 'mutate'
      ? kind === 'ref' || kinds.inherits(kind, name)
      : kind === 'query' || (kind === 'collection' && use.index === 1);
  return edits ? { label: 'a mutation', draft: parameters[0] } : undefined;
}

/** The call of `action` or `query` whose option `name` a function is. */
export function optionOf(fn: Fn, name: string, names: Names): Call | undefined {
  const property = userOf(fn);
  if (property.type !== 'Property' || nameOf(property) !== name) return undefined;
  const use = argumentOf(property.parent);
  return use?.index === 3 && TAKES_BODY.has(names.libraryCall(use.call)) ? use.call : undefined;
}

/** Whether a function is the body of an action or a query. */
export function isBody(fn: Fn, names: Names): boolean {
  const use = argumentOf(fn);
  return use?.index === 2 && TAKES_BODY.has(names.libraryCall(use.call));
}

function isRun(node: Node, names: Names): boolean {
  const definition = names.variableOf(unwrap(node))?.defs[0];
  if (definition?.type !== 'Parameter' || definition.name.type !== 'Identifier') return false;
  const type = definition.name.typeAnnotation?.typeAnnotation;
  if (type?.type === 'TSTypeReference' && names.libraryName(type.typeName)?.endsWith('Run')) {
    return true;
  }
  const fn = definition.node;
  return isFunction(fn) && isBody(fn, names) && parametersOf(fn)[0] === definition.name;
}
