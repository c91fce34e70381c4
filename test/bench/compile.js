import { build } from 'esbuild';

export const compilerOptions = (useDefineForClassFields) => ({
  experimentalDecorators: true,
  useDefineForClassFields,
});

/** Compiles a benchmark's model. Class fields, which are the default from ES2022 on, make it slower to build. */
export async function loadModel(name, { classFields = true } = {}) {
  const outfile = `.scratch/${name}-${classFields}.js`;
  const tsconfigRaw = { compilerOptions: compilerOptions(classFields) };
  await build({ entryPoints: [`${name}.ts`], outfile, format: 'esm', target: 'es2022', tsconfigRaw });
  return import(`./${outfile}`);
}

export const loadFabric = (options) => loadModel('fabric', options);
