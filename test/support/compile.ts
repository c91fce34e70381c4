import { join } from 'node:path';
import ts from 'typescript';

export const root = join(import.meta.dirname, '..', '..');

/** A program with the project's options, over real files and others that exist only here. */
export function programFor(
  rootNames: string[],
  virtual = new Map<string, string>(),
  own: ts.CompilerOptions = {},
) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), (path) => ts.sys.readFile(path)) as {
    config: object;
  };
  const options = { ...ts.parseJsonConfigFileContent(config, ts.sys, root).options, ...own };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => virtual.get(path) ?? ts.sys.readFile(path);
  host.fileExists = (path) => virtual.has(path) || ts.sys.fileExists(path);
  return ts.createProgram(rootNames, options, host);
}
