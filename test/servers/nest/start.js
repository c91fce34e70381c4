// Nest needs the decorator metadata that only the TypeScript compiler emits, so its files are compiled as they load.
import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import ts from 'typescript';

const compilerOptions = {
  target: 'ES2022',
  module: 'ESNext',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
};
const isOurs = (url) => url?.startsWith(new URL('.', import.meta.url).href);

registerHooks({
  resolve: (specifier, context, next) =>
    next(
      isOurs(context.parentURL) && specifier.startsWith('./') ? specifier.replace(/\.js$/, '.ts') : specifier,
      context,
    ),
  load(url, context, next) {
    if (!isOurs(url)) return next(url, context);
    const { outputText } = ts.transpileModule(readFileSync(new URL(url), 'utf8'), { compilerOptions });
    return { format: 'module', source: outputText, shortCircuit: true };
  },
});

await import('./main.js');
