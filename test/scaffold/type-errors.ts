import { fileURLToPath } from 'node:url';
import { dirname } from 'node:path';
import ts from 'typescript';

const options: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts', 'lib.dom.d.ts', 'lib.dom.iterable.d.ts', 'lib.esnext.decorators.d.ts'],
  module: ts.ModuleKind.NodeNext,
  strict: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  types: [],
  paths: {
    kyrie: [fileURLToPath(new URL('../../dist/index.d.ts', import.meta.url))],
    'kyrie/streams': [fileURLToPath(new URL('../../dist/streams/index.d.ts', import.meta.url))],
  },
};

const host = ts.createCompilerHost(options);
host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
const parse = host.getSourceFile.bind(host);
const parsed = new Map<string, ts.SourceFile | undefined>();

// Kyrie and the standard library are parsed once for all tests.
host.getSourceFile = (name, ...rest) => {
  if (!parsed.has(name)) parsed.set(name, parse(name, ...rest));
  return parsed.get(name);
};

/** The compiler's complaints about a script and the files in its folder, with standard decorators. */
export function typeErrors(script: string): string[] {
  const program = ts.createProgram([script], options, host);
  const folder = dirname(script).replaceAll('\\', '/');
  return program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.startsWith(folder))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}
