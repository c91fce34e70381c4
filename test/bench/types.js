import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { median } from './measure.js';

const [imports, model] = readFileSync('fabric.ts', 'utf8').split(/(?=@Resource)/);
const use = `export const useFabric = async () => {
  const record = await Fabric.find({ id: 1 });
  return [record.update({ name: 'a' }), record.changes.tags, new Fabric({ kind: 'b' }), Fabric.all({ total: 1 })];
};\n`;

function check(models) {
  const copies = Array.from({ length: models }, (_, index) =>
    (model + use).replaceAll('Fabric', `Fabric${index}`).replaceAll('/fabrics', `/fabrics${index}`),
  );
  writeFileSync('.scratch/models.ts', imports + copies.join('\n'));
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
  };
  writeFileSync('.scratch/tsconfig.json', JSON.stringify({ compilerOptions, files: ['models.ts'] }));
  // The project's own compiler: the generators in this package need an older one.
  const args = ['../../node_modules/typescript/bin/tsc', '-p', '.scratch', '--extendedDiagnostics'];
  const reports = [1, 2, 3].map(() => execFileSync(process.execPath, args, { encoding: 'utf8' }));
  const figure = (name) =>
    median(reports.map((report) => Number(new RegExp(`${name}:\\s+([\\d.]+)`).exec(report)[1])));
  return { models, 'check seconds': figure('Check time'), instantiations: figure('Instantiations') };
}

console.table([50, 100, 200].map(check));
