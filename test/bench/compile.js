import { build } from 'esbuild';

export const compilerOptions = (useDefineForClassFields) => ({
  experimentalDecorators: true,
  useDefineForClassFields,
});

/** The benchmarks' model. Class fields, which are the default from ES2022 on, make it slower to build. */
export async function loadFabric({ classFields = true } = {}) {
  const outfile = `.scratch/fabric-${classFields}.js`;
  const tsconfigRaw = { compilerOptions: compilerOptions(classFields) };
  await build({ entryPoints: ['fabric.ts'], outfile, format: 'esm', target: 'es2022', tsconfigRaw });
  return import(`./${outfile}`);
}
