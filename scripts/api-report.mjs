// Describes what the built declarations promise, without comments, private members or ɵ names.
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { entryPoints, publicExports } from './entry-points.mjs';

const HEADER = `# Public API report

Written by \`npm run update:api\`. A declaration without \`export\` cannot be imported, but shapes one that can.`;

const printer = ts.createPrinter({ removeComments: true });

export function declarationsOf(symbol, checker) {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return (target.declarations ?? []).map((node) =>
    ts.isVariableDeclaration(node) ? node.parent.parent : node,
  );
}

function withoutHiddenMembers(node) {
  if (!ts.isClassDeclaration(node)) return node;
  const { modifiers, name, typeParameters, heritageClauses, members } = node;
  const shown = members.filter(
    (member) =>
      !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) &&
      !/^[ɵ#]/.test(member.name?.getText() ?? ''),
  );
  return ts.factory.updateClassDeclaration(
    node,
    modifiers,
    name,
    typeParameters,
    heritageClauses,
    shown,
  );
}

function describe(program, file) {
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(file);
  const symbols = publicExports(program, file);
  const exported = new Set(symbols.flatMap((symbol) => declarationsOf(symbol, checker)));
  const internal = checker
    .getExportsOfModule(checker.getSymbolAtLocation(source))
    .filter((symbol) => !symbols.includes(symbol))
    .flatMap((symbol) => declarationsOf(symbol, checker));

  const reached = new Set(exported);
  const follow = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    for (const declaration of symbol ? declarationsOf(symbol, checker) : []) {
      if (declaration.parent === source && !internal.includes(declaration))
        reached.add(declaration);
    }
    ts.forEachChild(node, follow);
  };
  const texts = [];
  // The set grows as the loop goes.
  for (const declaration of reached) {
    const shown = withoutHiddenMembers(declaration);
    follow(shown);
    const text = printer.printNode(ts.EmitHint.Unspecified, shown, declaration.getSourceFile());
    texts.push(exported.has(declaration) ? text.replace(/^(export )?/, 'export ') : text);
  }
  return texts.join('\n\n');
}

export async function apiReport(program, path) {
  const sections = entryPoints.map(
    ({ specifier, types }) => `## ${specifier}\n\n\`\`\`ts\n${describe(program, types)}\n\`\`\``,
  );
  const options = { ...(await resolveConfig(path)), filepath: path };
  return format([HEADER, ...sections].join('\n\n'), options);
}
