'use strict';
// Cuts dist/types down to what the library's entries reach. The rest names types that a user has not installed.
const { readdirSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const ts = require('typescript');
const { exports: entries } = require('../../package.json');
const { root } = require('./programs.js');

/** The smallest part of a file that stands or falls with `node`: a statement, or one name of an import or export. */
function unitOf(node) {
  const isUnit = ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || ts.isSourceFile(node.parent ?? node);
  return isUnit ? node : unitOf(node.parent);
}

function namesIn(statement) {
  return (statement.importClause?.namedBindings ?? statement.exportClause)?.elements;
}

function reachedFrom(files, checker) {
  const reached = new Set(files);
  const reach = (symbol) => {
    for (const declaration of symbol?.declarations ?? []) reached.add(unitOf(declaration));
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) reach(checker.getImmediateAliasedSymbol(symbol));
  };
  const visit = (node) => {
    const isStar = ts.isExportDeclaration(node) && !node.exportClause;
    if (isStar || ts.isIdentifier(node)) reach(checker.getSymbolAtLocation(isStar ? node.moduleSpecifier : node));
    ts.forEachChild(node, visit);
  };
  // A set's loop also takes what is added on the way.
  for (const unit of reached) {
    if (!ts.isSourceFile(unit)) visit(unit);
    else for (const part of unit.statements.flatMap((each) => namesIn(each) ?? each)) reached.add(part);
  }
  return reached;
}

function textOf(statement, reached) {
  if (reached.has(statement)) return statement.getFullText();
  const kept = namesIn(statement)?.filter((name) => reached.has(name)) ?? [];
  const list = `{ ${kept.map((name) => name.getText()).join(', ')} }`;
  return kept.length > 0 ? statement.getFullText().replace(/\{[^{}]*\}(?=[^{}]*$)/, () => list) : '';
}

const roots = Object.values(entries).flatMap(({ types }) => (types ? join(root, types) : []));
const program = ts.createProgram(roots, { noLib: true, types: [], module: ts.ModuleKind.Preserve });
const reached = reachedFrom(
  roots.map((path) => program.getSourceFile(path)),
  program.getTypeChecker(),
);
for (const name of readdirSync(join(root, 'dist/types'), { recursive: true }).filter((each) => each.endsWith('.ts'))) {
  const path = join(root, 'dist/types', name);
  const text = (program.getSourceFile(path)?.statements ?? []).map((each) => textOf(each, reached)).join('');
  if (text) writeFileSync(path, `${text.trim()}\nexport {};\n`);
  else rmSync(path);
}
