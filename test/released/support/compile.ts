import { join } from 'node:path';
import ts from 'typescript';

export const root = join(import.meta.dirname, '..', '..', '..');

/** A user's program, which finds the built package by its name. */
export const compile = (files: string[]) =>
  ts.createProgram(files, {
    target: ts.ScriptTarget.ES2022,
    lib: ['es2023', 'dom', 'dom.iterable', 'dom.asynciterable', 'esnext.decorators'].map((name) => `lib.${name}.d.ts`),
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    typeRoots: [join(root, 'node_modules', '@types')],
    strict: true,
    noUncheckedIndexedAccess: true,
    noImplicitOverride: true,
    verbatimModuleSyntax: true,
    experimentalDecorators: true,
    skipLibCheck: true,
    noEmit: true,
  });

export const problemsIn = (program: ts.Program, files: string[]) =>
  files.flatMap((name) => {
    const file = program.getSourceFile(name)!;
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ messageText, start = 0 }) =>
        `${name}: ${ts.flattenDiagnosticMessageText(messageText, ' ')} At: ${file.text.slice(start, start + 60)}`,
    );
  });

/**
 * What a program can name: each export, its members, and the strings that an option takes.
 * A member that may be left out is listed a second time, with `?`.
 */
export function namesIn(program: ts.Program, entries: string): string[] {
  const checker = program.getTypeChecker();
  const names = new Set<string>();
  const isOurs = (symbol: ts.Symbol) =>
    symbol.declarations?.some((node) => !program.isSourceFileFromExternalLibrary(node.getSourceFile()) && !program.isSourceFileDefaultLibrary(node.getSourceFile()));

  function list(path: string, type: ts.Type, depth: number) {
    names.add(path);
    for (const part of type.isUnion() ? type.types : [type]) {
      if (part.isStringLiteral()) names.add(`${path} = '${part.value}'`);
      if (depth === 0) continue;
      for (const member of part.getProperties().filter(isOurs)) {
        const modifiers = ts.getCombinedModifierFlags(member.declarations![0]!);
        if (modifiers & ts.ModifierFlags.NonPublicAccessibilityModifier || /^(__@|#)/.test(member.name)) continue;
        if (member.flags & ts.SymbolFlags.Optional) names.add(`${path}.${member.name}?`);
        list(`${path}.${member.name}`, checker.getTypeOfSymbol(member), depth - 1);
      }
    }
  }

  for (const entry of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entries)!)!)) {
    for (const exported of checker.getExportsOfModule(checker.getAliasedSymbol(entry))) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const path = `${entry.name}.${exported.name}`;
      if (symbol.flags & ts.SymbolFlags.Type) list(path, checker.getDeclaredTypeOfSymbol(symbol), 1);
      if (symbol.flags & ts.SymbolFlags.Value) list(`typeof ${path}`, checker.getTypeOfSymbol(symbol), 1);
    }
  }
  return [...names].sort();
}
