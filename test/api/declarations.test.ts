import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/compile.js';

const entries = [
  '',
  'node',
  'json-api',
  'oauth',
  'store',
  'streams',
  'testing',
  'otel',
  'nest',
  'nest/swagger',
  'angular',
  'angular/forms',
  'angular/reactive-forms',
];
const dist = join(root, 'dist');
const fileOf = (entry: string) => join(dist, entry, 'index.d.ts');

const program = ts.createProgram(entries.map(fileOf), {
  module: ts.ModuleKind.NodeNext,
  types: [],
  noLib: true,
});
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolved = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

/** The statements in `dist` that declare a symbol. */
function statementsOf(symbol: ts.Symbol) {
  return (resolved(symbol).declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => !ts.isSourceFile(node) && ts.isSourceFile(node.parent))
    .filter((node) => node.getSourceFile().fileName.startsWith(dist));
}

/** An entry's exports, and every declaration of ours that they are made of. */
function surfaceOf(entry: string, known = new Set<ts.Node>()) {
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry))!)!,
  );
  const found = new Set(exported.flatMap(statementsOf));
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    for (const statement of symbol ? statementsOf(symbol) : [])
      if (!known.has(statement)) found.add(statement);
    ts.forEachChild(node, visit);
  };
  for (const statement of found) visit(statement);
  const print = (node: ts.Node) =>
    printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/^(export )?(declare )?/, '');
  const names = exported.map(({ name }) => `  ${name},\n`).sort();
  return { found, text: `export {\n${names.join('')}}\n\n${Array.from(found, print).sort().join('\n\n')}\n` };
}

test.each(entries)('the declarations of kyrie/%s are those that were released', async (entry) => {
  const { text } = surfaceOf(entry, entry ? surfaceOf('').found : undefined);
  expect(text).not.toMatch(/\bany\b/);
  await expect(text).toMatchFileSnapshot(`${entry || 'core'}.txt`);
});
