import { Names } from './names';
import {
  Call,
  Class,
  classAround,
  descendantsOf,
  isClass,
  methodCall,
  nameOf,
  Node,
  unwrap,
} from './syntax';

/** What an expression is known to be: an instance of a class, or one of these. */
export type Kind = Class | 'collection' | 'query' | 'ref' | 'signal' | 'HttpClient' | 'Router';

const MADE_BY = new Map<string | undefined, Kind>([
  ['collection', 'collection'],
  ['query', 'query'],
  ['pagedQuery', 'query'],
  ['stateOf', 'ref'],
]);
const TYPED_AS = new Map<string, Kind>([
  ['@angular/common/http HttpClient', 'HttpClient'],
  ['@angular/router Router', 'Router'],
  ['ngx-ioc-state StateRef', 'ref'],
  ['ngx-ioc-state/collection Collection', 'collection'],
  ['ngx-ioc-state/collection OrderedCollection', 'collection'],
]);
/** Code that is being typed may define things by each other. */
const MAX_DEPTH = 20;

/** Follows fields, constants and `inject` to what they hold. When in doubt, it does not know. */
export class Kinds {
  constructor(readonly names: Names) {}

  of(given: Node, depth = 0): Kind | undefined {
    const node = unwrap(given);
    if (depth > MAX_DEPTH) return undefined;
    if (node.type === 'ThisExpression' || node.type === 'Super') return classAround(node);
    if (node.type === 'CallExpression') return this.#ofCall(node, depth + 1);
    if (node.type === 'Identifier') {
      const declared = this.names.variableOf(node)?.defs[0]?.name;
      return this.#ofDeclared(declared, this.names.valueOf(node), depth + 1);
    }
    if (node.type !== 'MemberExpression') return undefined;
    const owner = this.of(node.object, depth + 1);
    const name = nameOf(node);
    if (owner === 'collection') return name === 'all' || name === 'ids' ? 'signal' : undefined;
    const member = this.memberOf(owner, name);
    const value = member?.type === 'PropertyDefinition' ? member.value : undefined;
    return this.#ofDeclared(member, value, depth + 1);
  }

  /** A class's method, field or parameter property, also an inherited one. */
  memberOf(kind: Kind | undefined, name: string | undefined): Node | undefined {
    for (const member of this.#lineOf(kind).flatMap(({ body }) => body.body)) {
      if ('static' in member && member.static) continue;
      const isOverload = member.type === 'MethodDefinition' && !member.value.body;
      if (name !== undefined && nameOf(member) === name && !isOverload) return member;
      for (const each of member.type === 'MethodDefinition' ? member.value.params : []) {
        const parameter = each.type === 'TSParameterProperty' ? each.parameter : undefined;
        if (parameter?.type === 'Identifier' && parameter.name === name) return parameter;
      }
    }
    return undefined;
  }

  /** Whether `name` of this kind is the member of `IocService`. */
  inherits(kind: Kind | undefined, name: string): boolean {
    const line = this.#lineOf(kind);
    const base = line.at(-1)?.superClass;
    if (!base || this.memberOf(kind, name)) return false;
    if (/^(Ioc|ListState)Service$/.test(this.names.libraryName(base) ?? '')) return true;
    // A base class that cannot be read, under a class that has mutations.
    const hasMutations = line.some(({ body }) => body.body.some((each) => this.isMutation(each)));
    return hasMutations && !this.#statefulCall(kind);
  }

  /** Whether a plain class's field is surely state: it starts as data, and no option names fields. */
  isStateField(kind: Kind | undefined, name: string | undefined): boolean {
    const field = this.memberOf(kind, name);
    if (field?.type !== 'PropertyDefinition' || name![0] === '#' || !field.value) return false;
    const call = this.#statefulCall(kind);
    if (!call || !/^(Literal|(Array|Object)Expression)$/.test(unwrap(field.value).type))
      return false;
    const options = call.arguments[2];
    return (
      !options || (options.type === 'ObjectExpression' && !options.properties.some(picksFields))
    );
  }

  isMutation(member: Node | undefined): boolean {
    return !!this.mutationDecorator(member);
  }

  mutationDecorator(member: Node | undefined): Node | undefined {
    const decorators = member?.type === 'MethodDefinition' ? member.decorators : undefined;
    return decorators
      ?.map(({ expression }) => expression)
      .find((call) => this.names.libraryCall(call) === 'Mutation');
  }

  #statefulCall(kind: Kind | undefined): Call | undefined {
    return this.#lineOf(kind)
      .flatMap((each) => [...descendantsOf(each)])
      .filter((node) => node.type === 'CallExpression')
      .find(
        (call) =>
          call.arguments[0]?.type === 'ThisExpression' &&
          this.names.libraryCall(call) === 'stateful',
      );
  }

  /** A class, then those of its bases that can be read. */
  #lineOf(kind: Kind | undefined): Class[] {
    const line: Class[] = [];
    let next: Node | undefined = typeof kind === 'object' ? kind : undefined;
    while (isClass(next) && line.length < MAX_DEPTH) {
      line.push(next);
      next = next.superClass ? this.names.declarationOf(next.superClass) : undefined;
    }
    return line;
  }

  #ofCall(call: Call, depth: number): Kind | undefined {
    const made = MADE_BY.get(this.names.libraryCall(call));
    if (made) return made;
    const method = methodCall(call);
    if (method?.name === 'signal') {
      const owner = this.of(method.receiver, depth);
      return owner === 'ref' || this.inherits(owner, 'signal') ? 'signal' : undefined;
    }
    const injects =
      method?.name === 'inject'
        ? this.names.importOf(method.receiver)?.name === 'TestBed'
        : this.names.importOf(call.callee)?.name === 'inject';
    return injects && call.arguments[0] ? this.#instanceOf(call.arguments[0]) : undefined;
  }

  #ofDeclared(
    name: Node | undefined,
    value: Node | null | undefined,
    depth: number,
  ): Kind | undefined {
    const annotation = name && 'typeAnnotation' in name ? name.typeAnnotation : undefined;
    const type = annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
    const byValue = value ? this.of(value, depth) : undefined;
    return (
      byValue ?? (type?.type === 'TSTypeReference' ? this.#instanceOf(type.typeName) : undefined)
    );
  }

  #instanceOf(name: Node): Kind | undefined {
    const imported = this.names.importOf(name);
    const known = TYPED_AS.get(`${imported?.source} ${imported?.name}`);
    if (known) return known;
    const declaration = this.names.declarationOf(name);
    return isClass(declaration) ? declaration : undefined;
  }
}

function picksFields(option: Node): boolean {
  return [undefined, 'only', 'except'].includes(nameOf(option));
}
