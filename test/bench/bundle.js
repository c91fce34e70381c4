import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { compilerOptions } from './compile.js';
import { rounded } from './measure.js';

const programs = {
  'Kyrie, one model': "export * from './fabric.ts';",
  'Kyrie, the client alone': "export { createClient } from 'kyrie';",
  'its three dependencies': `import 'reflect-metadata'; export { default } from 'ky';
    export { plainToInstance, instanceToPlain } from 'class-transformer';`,
  Spraypaint: "export * from 'spraypaint';",
  axios: "export { default } from 'axios';",
};

async function size(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    tsconfigRaw: { compilerOptions: compilerOptions(true) },
    conditions: ['module', 'production'],
    ...{ bundle: true, minify: true, format: 'esm', platform: 'browser', target: 'es2022', write: false },
  });
  return rounded(gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000, 1);
}

const sizes = [];
for (const [name, contents] of Object.entries(programs))
  sizes.push({ name, 'kB gzipped': await size(contents) });
console.table(sizes);
