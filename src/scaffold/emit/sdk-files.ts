import type { ConfigEntries } from '../config/config.js';
import { commonKeyStyle } from '../names/key-style.js';
import type { Api } from '../openapi/api.js';
import { fileFor } from '../types/declarations.js';
import type { SdkTypes } from '../types/sdk-types.js';
import { createApiFile } from './create-api.js';
import { ImportCycles, type Printable } from './import-cycles.js';
import { packageFiles } from './package-files.js';
import { readmeText } from './readme.js';
import { resourceText, sharedUnwrap } from './resource-class.js';
import { SourceFile, specifier } from './source-file.js';
import { declarationText } from './type-declarations.js';

function wireNamesOf({ classes, declarations }: SdkTypes): Set<string> {
  const passed = classes.flatMap(({ methods }) => methods.flatMap((method) => method.arguments));
  const fields = [
    ...classes.flatMap(({ attributes }) => attributes.filter(({ decorator }) => decorator !== 'Param')),
    ...declarations.flatMap((declaration) => (declaration.kind === 'class' ? declaration.fields : [])),
    ...passed.filter((argument) => argument.in === 'query' || argument.in === 'field'),
  ];
  return new Set(fields.map(({ key }) => key));
}

/** Each file's declarations, starting with the one that it is named after. */
function modulesOf({ classes, declarations }: SdkTypes): Map<string, Printable[]> {
  const modules = new Map<string, Printable[]>();
  for (const declaration of [...classes, ...declarations]) {
    const neighbours = modules.get(declaration.file) ?? [];
    if (declaration.file === fileFor('models', declaration.name)) neighbours.unshift(declaration);
    else neighbours.push(declaration);
    modules.set(declaration.file, neighbours);
  }
  return modules;
}

/** The text of every file of an SDK, by its path in the output folder. */
export function sdkFiles(api: Api, types: SdkTypes, config: ConfigEntries): Map<string, string> {
  const keys = commonKeyStyle(wireNamesOf(types));
  const cycles = new ImportCycles(types);
  const envelopes = new Map(types.classes.map((one) => [one, sharedUnwrap(one)]));
  const modules = modulesOf(types);
  const subclasses = types.classes.flatMap(({ plan }) => plan.subtypes?.classes ?? []);
  const ownNames = new Set([...types.classes, ...subclasses, ...types.declarations].map(({ name }) => name));
  const files = new Map<string, string>(
    config.package === undefined ? [] : packageFiles(config.package, api),
  );
  for (const [path, declarations] of modules) {
    const context = { file: new SourceFile(path, ownNames), keys, cycles, envelopes, config };
    const texts = declarations.map((one) =>
      one.kind === 'resource' ? resourceText(one, context) : declarationText(one, context),
    );
    files.set(`${path}.ts`, context.file.text(texts));
  }
  const exports = ['api', ...[...modules.keys()].sort()].map(
    (path) => `export * from '${specifier('index', path)}';\n`,
  );
  return files
    .set('api.ts', createApiFile(api, types.classes, new SourceFile('api', ownNames)))
    .set('index.ts', exports.join(''))
    .set('README.md', readmeText(api, types.classes, config.package));
}
