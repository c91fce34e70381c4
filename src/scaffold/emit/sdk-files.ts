import { commonKeyStyle } from '../names/key-style.js';
import type { Api } from '../openapi/api.js';
import type { SdkTypes } from '../types/sdk-types.js';
import { createApiFile } from './create-api.js';
import { LoadOrder } from './load-order.js';
import { readmeText } from './readme.js';
import { resourceText } from './resource-class.js';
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

/** The text of every file of an SDK, by its path in the output folder. */
export function sdkFiles(api: Api, types: SdkTypes): Map<string, string> {
  const keys = commonKeyStyle(wireNamesOf(types));
  const order = new LoadOrder(types);
  const files = new Map<string, string>();
  for (const [path, declarations] of order.files) {
    const context = { file: new SourceFile(path), keys, order };
    const texts = declarations.map((one) =>
      one.kind === 'resource' ? resourceText(one, context) : declarationText(one, context),
    );
    files.set(`${path}.ts`, context.file.text(texts));
  }
  const exports = ['api', ...[...order.files.keys()].sort()].map(
    (path) => `export * from '${specifier('index', path)}';\n`,
  );
  return files
    .set('api.ts', createApiFile(api, types.classes))
    .set('index.ts', exports.join(''))
    .set('README.md', readmeText(api, types.classes));
}
