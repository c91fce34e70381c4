import { createRequire } from 'node:module';
import { ownProperty } from '../../common/plain-object.js';
import type { Api } from '../openapi/api.js';

const kyriePackage: unknown = createRequire(import.meta.url)('../../../package.json');

export const jsonText = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

/** The document's version where npm can take it. */
function versionOf({ version = '' }: Api): string {
  const [, major, minor = '0', patch = '0'] =
    /^v?(0|[1-9]\d{0,8})(?:\.(0|[1-9]\d{0,8}))?(?:\.(0|[1-9]\d{0,8}))?$/.exec(version) ?? [];
  return major === undefined ? '0.1.0' : `${major}.${minor}.${patch}`;
}

/** What `npm pack` needs to build the folder as a package. */
export function packageFiles(name: string, api: Api): [path: string, text: string][] {
  const readsEvents = api.operations.some(({ result }) => result.stream?.format === 'sse');
  const parser = ownProperty(ownProperty(kyriePackage, 'peerDependencies'), 'eventsource-parser');
  const manifest = {
    name,
    version: versionOf(api),
    description: `A TypeScript SDK for ${api.title}`,
    type: 'module',
    sideEffects: false,
    main: './dist/index.js',
    types: './dist/index.d.ts',
    exports: { '.': './dist/index.js', './package.json': './package.json' },
    files: ['dist'],
    scripts: { build: 'tsc', prepack: 'tsc' },
    dependencies: {
      ...(readsEvents && { 'eventsource-parser': parser }),
      kyrie: `^${String(ownProperty(kyriePackage, 'version'))}`,
    },
    devDependencies: { typescript: ownProperty(ownProperty(kyriePackage, 'devDependencies'), 'typescript') },
  };
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    declaration: true,
    skipLibCheck: true,
    types: [],
    rootDir: '.',
    outDir: 'dist',
  };
  return [
    ['package.json', jsonText(manifest)],
    ['tsconfig.json', jsonText({ compilerOptions, exclude: ['dist', 'node_modules'] })],
  ];
}
