import ts from 'typescript';

export const PLUGIN = 'ngx-ioc-state/eslint';

interface Insertion {
  at: number;
  text: string;
}

/** A flat config's text with the recommended rules last, or nothing if its list cannot be found. */
export function withPlugin(path: string, text: string): string | undefined {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const exports = file.statements.filter(exportedBy);
  const list = exports.length === 1 ? listIn(exportedBy(exports[0])!, file) : undefined;
  if (!list) return undefined;

  const name = /\biocState\b/.test(text) ? 'iocStatePlugin' : 'iocState';
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const insertions = [
    importOf(name, exports[0], list.pos, newline),
    ...appendTo(list, `${name}.configs.recommended`, file, newline),
  ];
  return insertions
    .sort((a, b) => a.at - b.at)
    .reduceRight((all, { at, text }) => all.slice(0, at) + text + all.slice(at), text);
}

/** Whether a config loads the plugin. A comment that names it does not. */
export function hasPlugin(text: string): boolean {
  return ts
    .preProcessFile(text, true, true)
    .importedFiles.some(({ fileName }) => fileName === PLUGIN);
}

function exportedBy(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isExportAssignment(statement)) return statement.expression;
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression))
    return undefined;
  const { left, right } = statement.expression;
  return left.getText() === 'module.exports' ? right : undefined;
}

function listIn(node: ts.Expression, file: ts.SourceFile): ts.NodeArray<ts.Expression> | undefined {
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node)
  ) {
    return listIn(node.expression, file);
  }
  if (ts.isIdentifier(node)) {
    const value = file.statements
      .filter(({ end }) => end <= node.pos)
      .filter(ts.isVariableStatement)
      .flatMap((each) => each.declarationList.declarations)
      .find(
        ({ name, parent }) => name.getText() === node.text && parent.flags & ts.NodeFlags.Const,
      )?.initializer;
    return value && listIn(value, file);
  }
  // Another function's arguments may be options rather than configs.
  if (
    !ts.isCallExpression(node) ||
    !/^(\w+\.)?(defineConfig|config)$/.test(node.expression.getText())
  )
    return undefined;
  const [only, other] = node.arguments;
  return only && !other && ts.isArrayLiteralExpression(only) ? only.elements : node.arguments;
}

function appendTo(
  list: ts.NodeArray<ts.Expression>,
  item: string,
  file: ts.SourceFile,
  newline: string,
): Insertion[] {
  const last = list.at(-1);
  if (!last) return [{ at: list.pos, text: item }];
  const comma = list.hasTrailingComma ? [] : [{ at: last.end, text: ',' }];
  const trailing = list.hasTrailingComma ? ',' : '';
  const indent = /\n([ \t]*)$/.exec(file.text.slice(last.pos, last.getStart()))?.[1];
  if (indent === undefined) return [...comma, { at: list.end, text: ` ${item}${trailing}` }];
  return [
    ...comma,
    { at: afterComments(list.end, file), text: newline + indent + item + trailing },
  ];
}

/** Written as the file writes its own, and placed after them. */
function importOf(
  name: string,
  exporter: ts.Statement,
  usedAt: number,
  newline: string,
): Insertion {
  const file = exporter.getSourceFile();
  const earlier = file.statements.filter(({ end }) => end <= usedAt);
  const last = earlier.filter(isImport).at(-1);
  const model = (last ?? exporter).getText();
  const quote = /['"]/.exec(model)?.[0] ?? "'";
  const source = quote + PLUGIN + quote;
  const end = model.endsWith(';') ? ';' : '';
  const text = !ts.isExportAssignment(exporter)
    ? `const ${name} = require(${source})${end}`
    : exporter.isExportEquals
      ? `import ${name} = require(${source})${end}`
      : `import ${name} from ${source}${end}`;
  if (last) return { at: afterComments(last.end, file), text: newline + text };

  // Below a first line such as `// @ts-check` or 'use strict', and above a doc comment.
  const first = file.statements.find(
    (each) => !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression),
  )!;
  return { at: first.getStart(file, true), text: text + newline + newline };
}

function isImport(statement: ts.Statement): boolean {
  if (ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement)) return true;
  return ts.isVariableStatement(statement) && /^[^=]*=\s*require\(/.test(statement.getText());
}

function afterComments(at: number, file: ts.SourceFile): number {
  return ts.getTrailingCommentRanges(file.text, at)?.at(-1)?.end ?? at;
}
