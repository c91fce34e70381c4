// Two counts over a sample of public documents: fields that a creation drops, and declared lists that are paged.
// Arguments: the number of documents, the seed, and `init` to generate through a guessed config.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { folder, OpenApi, sampleOf } from './directory/documents.js';
import { fieldOutcomes } from './directory/fields.js';
import { listOutcomes } from './directory/lists.js';

const [count = 300, seed = 1, command = 'generate'] = process.argv.slice(2);
const scratch = `.scratch/directory-${seed}-${command}`;
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The SDK for a document, on a `fetch` that sends nothing and calls `answer`. */
async function sdkFor(file, index) {
  rmSync(scratch, { recursive: true, force: true });
  const config = command === 'init' ? ['--config', `${scratch}/kyrie.config.json`] : [];
  const args = [
    command,
    `${folder}/${file}`,
    '--out',
    `${scratch}/sdk`,
    '--report',
    `${scratch}/report.json`,
    ...config,
  ];
  execFileSync(process.execPath, ['node_modules/kyrie/dist/scaffold/bin.js', ...args], { stdio: 'pipe' });
  const outfile = `${scratch}/sdk-${index}.mjs`;
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  buildSync({
    entryPoints: [`${scratch}/sdk/api.ts`],
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
    tsconfigRaw,
  });
  const { createApi } = await import(`./${outfile}`);
  const names = new Map(
    readJson(`${scratch}/sdk/.kyrie-manifest.json`).names.types.map((type) => [type.name, type]),
  );
  const sdk = { ...readJson(`${scratch}/report.json`), names };
  sdk.api = createApi({ baseUrl: 'https://api.test', retry: false, fetch: (request) => sdk.answer(request) });
  sdk.pathValues = (placement) => {
    const method = names
      .get(placement.class)
      .methods.find((one) => one.name === placement.member && !one.static === !placement.static);
    const inPath = method.params.filter(({ from }) => from.startsWith('path '));
    const valuesOf = (params) => Object.fromEntries(params.map(({ name }) => [name, 'x']));
    return {
      attributes: valuesOf(inPath.filter((one) => one.readonly)),
      params: valuesOf(inPath.filter((one) => !one.readonly)),
    };
  };
  return sdk;
}

const fields = { sent: 0, refused: 0, dropped: 0 };
const lists = {};
const files = sampleOf(Number(count), Number(seed));
for (const [index, file] of files.entries()) {
  const [document, sdk] = [new OpenApi(file), await sdkFor(file, index)];
  for (const placement of sdk.operations) {
    for await (const { outcome, label } of fieldOutcomes(document, sdk, placement)) {
      fields[outcome]++;
      if (outcome === 'dropped') console.log(`dropped: ${file} ${label}`);
    }
    for await (const { outcome, kind, label } of listOutcomes(document, sdk, placement)) {
      for (const row of [kind, 'all']) (lists[row] ??= { paged: 0, warned: 0, silent: 0 })[outcome]++;
      if (outcome !== 'paged') console.log(`${outcome}: ${file} ${label}`);
    }
  }
}
console.log(`${files.length} documents, seed ${seed}, kyrie ${command}`);
console.table({ 'fields given to create': fields });
console.table(lists);
