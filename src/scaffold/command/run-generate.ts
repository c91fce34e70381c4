import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf, GenerateError } from '../generate-error.js';
import { generate, type Sdk } from '../generate.js';
import { compareOutput, type FileState, type OutputFile } from '../output/compare-output.js';
import { manifestName } from '../output/manifest.js';
import { changesFor, writeOutput } from '../output/write-output.js';
import type { GenerateCommand } from './parse-command.js';
import { complain, counted, progress, say } from './terminal.js';

const mostLines = 20;

function list(lines: readonly string[], advice = ''): void {
  for (const line of lines.slice(0, mostLines)) complain(line);
  if (lines.length > mostLines) complain(`and ${lines.length - mostLines} more${advice}`);
}

function writeReport({ report, input, out }: GenerateCommand, { operations, warnings, files }: Sdk): void {
  if (report === undefined) return;
  const precious = [input, ...[...files.keys(), manifestName].map((path) => join(out, path))];
  if (precious.some((path) => resolve(path) === resolve(report))) {
    throw new GenerateError(`${report}: is the input or a file of the SDK; choose another --report`);
  }
  try {
    mkdirSync(dirname(report), { recursive: true });
    writeFileSync(report, `${JSON.stringify({ operations, warnings }, null, 2)}\n`);
  } catch (error) {
    throw new GenerateError(`${report}: ${causeOf(error)}`);
  }
}

function check(out: string, files: readonly OutputFile[]): number {
  const stale = files.filter(({ state }) => state !== 'current');
  list(
    stale.map(
      ({ path, state }) =>
        `${join(out, path)}: ${state === 'foreign' ? 'not written by kyrie generate' : state}`,
    ),
  );
  if (stale.length === 0) say(`${out} is up to date`);
  else complain(`${out} is out of date in ${counted(stale.length, 'file')}`);
  return stale.length === 0 ? 0 : 1;
}

const keptBecause: Partial<Record<FileState, string>> = {
  edited: 'edited, and kept as it is',
  'edited and obsolete': 'no longer part of the SDK, but edited, and so kept',
};

function write({ out, force }: GenerateCommand, sdk: Sdk, files: readonly OutputFile[]): number {
  const changes = changesFor(out, files, force);
  writeOutput(out, changes);
  const kept = force ? [] : files.filter(({ state }) => keptBecause[state]);
  list(kept.map(({ path, state }) => `${join(out, path)}: ${keptBecause[state] ?? ''}`));
  const changed = changes.filter(({ path }) => path !== manifestName);
  const written = changed.filter(({ text }) => text !== undefined).length;
  const tally = [
    `${counted(written, 'file')} written`,
    ...(changed.length > written ? [`${changed.length - written} removed`] : []),
    ...(kept.length > 0 ? [`${kept.length} edited and kept`] : []),
    ...(sdk.warnings.length > 0 ? [counted(sdk.warnings.length, 'warning')] : []),
  ];
  say(
    `${counted(sdk.operations.length, 'operation')} on ${counted(sdk.classCount, 'class', 'classes')} in ${out}: ${tally.join(', ')}`,
  );
  return 0;
}

/** Resolves to the exit code. */
export async function runGenerate(command: GenerateCommand): Promise<number> {
  const sdk = await generate(command, progress);
  list(
    sdk.warnings.map((warning) => `warning: ${warning}`),
    '; --report lists them all',
  );
  progress(`${command.check ? 'Checking' : 'Writing'} ${command.out}`);
  const files = compareOutput(command.out, sdk.files);
  writeReport(command, sdk);
  return command.check ? check(command.out, files) : write(command, sdk, files);
}
