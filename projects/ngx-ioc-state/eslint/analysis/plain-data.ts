import { Names } from './names';
import { nameOf, Node, userOf } from './syntax';

const MAX_DEPTH = 10;

/**
 * Whether a variable is known to hold an object that a draft would stand in for. A string, an enum
 * or a class instance keeps its identity. With no readable type, reading its `id` is evidence.
 */
export function isPlainData(identifier: Node, names: Names): boolean {
  const variable = names.variableOf(identifier);
  const declared = variable?.defs[0].name;
  const type =
    declared?.type === 'Identifier' ? declared.typeAnnotation?.typeAnnotation : undefined;
  const byType = type && isPlainType(type, names, 0);
  return byType ?? !!variable?.references.some((use) => nameOf(userOf(use.identifier)) === 'id');
}

/** `undefined` for a type that cannot be read. */
function isPlainType(type: Node, names: Names, depth: number): boolean | undefined {
  if (depth++ > MAX_DEPTH) return undefined;
  switch (type.type) {
    case 'TSInterfaceDeclaration':
      return !type.body.body.some(isBehaviour);
    case 'TSTypeLiteral':
      return !type.members.some(isBehaviour);
    case 'TSArrayType':
    case 'TSTupleType':
      return true;
    case 'TSTypeAliasDeclaration':
      return isPlainType(type.typeAnnotation, names, depth);
    case 'TSUnionType': {
      const members = type.types.filter((each) => !/^TS(Null|Undefined)Keyword$/.test(each.type));
      return members.length > 0 && members.every((each) => isPlainType(each, names, depth));
    }
    case 'TSTypeReference': {
      const isWrapper = names.globalName(type.typeName) === 'Readonly';
      const next = isWrapper ? type.typeArguments?.params[0] : names.declarationOf(type.typeName);
      return next && isPlainType(next, names, depth);
    }
    default:
      return false;
  }
}

/** An interface with methods is probably a class's, and one with a call signature a function's. */
function isBehaviour({ type }: Node): boolean {
  return type !== 'TSPropertySignature' && type !== 'TSIndexSignature';
}
