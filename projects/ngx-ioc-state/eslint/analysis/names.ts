import { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { ancestorsOf, childrenOf, descendantsOf, nameOf, Node, unwrap } from './syntax';

export type Context = Readonly<TSESLint.RuleContext<string, []>>;
type Variable = TSESLint.Scope.Variable;
type Scopes = TSESLint.Scope.ScopeManager;

const LIBRARY = /^ngx-ioc-state($|\/)/;
const MAX_BARRELS = 5;

/**
 * What names refer to. With no type information, a class or type from another file is found by
 * parsing that file, which happens only once a rule has met something suspect.
 */
export class Names {
  readonly #context: Context;
  readonly #variables = new Map<Node, Variable>();
  readonly #paths = new Map<Node, string>();
  readonly #files = new Map<string, TSESTree.Program | undefined>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** The variable that an identifier reads. A global has none. */
  variableOf(node: Node): Variable | undefined {
    const { ast, scopeManager } = this.#context.sourceCode;
    if (!this.#paths.size) this.#index(ast, scopeManager, this.#context.physicalFilename);
    return this.#variables.get(node);
  }

  /** The definition of a variable that keeps its first value. */
  constantOf(node: Node): TSESLint.Scope.Definition | undefined {
    const variable = this.variableOf(node);
    const changes = variable?.references.some(
      (use) => use.isWrite() && !use.init && !inLoopHead(use.identifier),
    );
    return changes ? undefined : variable?.defs[0];
  }

  /** What a constant was set to, unless that was taken apart. */
  valueOf(node: Node): Node | undefined {
    const declarator = this.constantOf(node)?.node;
    const isWhole =
      declarator?.type === 'VariableDeclarator' && declarator.id.type === 'Identifier';
    return isWhole && declarator.init ? unwrap(declarator.init) : undefined;
  }

  /** Where a name, or a member of a namespace, was imported from. */
  importOf(given: Node): { source: string; name: string } | undefined {
    const node = unwrap(given);
    const isMember = node.type === 'MemberExpression';
    const specifier = this.variableOf(isMember ? node.object : node)?.defs[0]?.node;
    if (specifier?.parent?.type !== 'ImportDeclaration') return undefined;
    const source = specifier.parent.source.value;
    if (isMember !== (specifier.type === 'ImportNamespaceSpecifier')) return undefined;
    if (isMember) return { source, name: nameOf(node) ?? '' };
    return {
      source,
      name: specifier.type === 'ImportSpecifier' ? textOf(specifier.imported) : 'default',
    };
  }

  /** The name under which this library exports something. */
  libraryName(node: Node): string | undefined {
    const found = this.importOf(node);
    return found && LIBRARY.test(found.source) ? found.name : undefined;
  }

  /** The name of the library's function that an expression calls. */
  libraryCall(given: Node): string | undefined {
    const node = unwrap(given);
    return node.type === 'CallExpression' ? this.libraryName(node.callee) : undefined;
  }

  /** A global's path, such as `Date.now`, without `window.` before it. */
  globalName(given: Node): string | undefined {
    const node = unwrap(given);
    if (node.type === 'Identifier') return this.variableOf(node) ? undefined : node.name;
    const owner = node.type === 'MemberExpression' && this.globalName(node.object);
    if (!owner) return undefined;
    return ['window', 'globalThis', 'self'].includes(owner)
      ? nameOf(node)
      : `${owner}.${nameOf(node)}`;
  }

  /** The declaration of a class or type, here or behind a relative import. */
  declarationOf(node: Node): Node | undefined {
    const imported = this.importOf(node);
    if (!imported) return this.variableOf(node)?.defs[0]?.node;
    return this.#exported([...ancestorsOf(node)].pop()!, imported.source, imported.name, 0);
  }

  #exported(from: Node, source: string, name: string, depth: number): Node | undefined {
    const program = depth <= MAX_BARRELS ? this.#open(from, source) : undefined;
    for (const statement of program?.body ?? []) {
      let found: Node | undefined;
      if (statement.type === 'ExportAllDeclaration' && !statement.exported) {
        found = this.#exported(program!, statement.source.value, name, depth + 1);
      } else if (statement.type === 'ExportDefaultDeclaration' && name === 'default') {
        found = statement.declaration;
      } else if (statement.type === 'ExportNamedDeclaration') {
        const { declaration, specifiers } = statement;
        const local = specifiers.find(({ exported }) => textOf(exported) === name)?.local;
        if (
          declaration &&
          'id' in declaration &&
          declaration.id &&
          textOf(declaration.id) === name
        ) {
          found = declaration;
        } else if (local && statement.source) {
          found = this.#exported(program!, statement.source.value, textOf(local), depth + 1);
        } else if (local) {
          found = this.variableOf(local)?.defs[0]?.node;
        }
      }
      if (found) return found;
    }
    return undefined;
  }

  #open(from: Node, source: string): TSESTree.Program | undefined {
    if (!source.startsWith('.')) return undefined;
    const base = resolve(dirname(this.#paths.get(from)!), source.replace(/\.[jt]s$/, ''));
    if (!this.#files.has(base)) this.#files.set(base, this.#parse(base));
    return this.#files.get(base);
  }

  #parse(base: string): TSESTree.Program | undefined {
    const { parser } = this.#context.languageOptions;
    try {
      const filePath = [`${base}.ts`, `${base}/index.ts`].find((path) =>
        statSync(path, { throwIfNoEntry: false })?.isFile(),
      );
      if (!filePath || !parser || !('parseForESLint' in parser)) return undefined;
      const options = {
        filePath,
        range: true,
        sourceType: 'module',
        tsconfigRootDir: dirname(base),
      };
      // ESLint's own type for a parser says less than every TypeScript parser gives.
      const { ast, scopeManager } = parser.parseForESLint(
        readFileSync(filePath, 'utf8'),
        options,
      ) as TSESLint.Parser.ParseResult;
      for (const parent of descendantsOf(ast)) {
        for (const child of childrenOf(parent)) child.parent = parent;
      }
      this.#index(ast, scopeManager, filePath);
      return ast;
    } catch {
      // That file's own run reports what is wrong with it.
      return undefined;
    }
  }

  #index(program: Node, scopes: Scopes | null | undefined, path: string): void {
    this.#paths.set(program, path);
    for (const { identifier, resolved } of scopes?.scopes.flatMap((s) => s.references) ?? []) {
      if (resolved?.defs.length) this.#variables.set(identifier, resolved);
    }
  }
}

function textOf(name: Node): string {
  return name.type === 'Identifier' ? name.name : name.type === 'Literal' ? String(name.value) : '';
}

/** Whether a variable is written by its own declaration, as in `for (const row of rows)`. */
function inLoopHead(identifier: Node): boolean {
  for (const each of ancestorsOf(identifier)) {
    if (!/Pattern$|^Property$/.test(each.type)) return each.type === 'VariableDeclarator';
  }
  return false;
}
