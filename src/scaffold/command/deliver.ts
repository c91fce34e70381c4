import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf, GenerateError } from '../generate-error.js';
import type { Sdk } from '../generate.js';
import { compareOutput, type FileState, type OutputFile } from '../output/compare-output.js';
import { manifestName, type Manifest } from '../output/manifest.js';
import { withSideEffectsFlag } from '../output/side-effects.js';
import { changesFor, writeOutput } from '../output/write-output.js';
import { breakingChanges } from '../surface/breaking-changes.js';
import type { Command } from './parse-command.js';
import { complain, counted, progress, say } from './terminal.js';

/** An SDK, and all that is needed to write it or to check a folder against it. */
export interface Delivery {
  readonly sdk: Sdk;
  readonly out: string;
  readonly manifest: Manifest;
  readonly warnings: readonly string[];
  /** The files that were read, which the report must not replace. */
  readonly inputs: readonly string[];
  /** A write that has to happen with the SDK's or not at all. It returns what undoes it. */
  readonly writeFirst?: () => () => void;
}

const mostLines = 20;

function list(lines: readonly string[], advice = ''): void {
  for (const line of lines.slice(0, mostLines)) complain(line);
  if (lines.length > mostLines) complain(`and ${lines.length - mostLines} more${advice}`);
}

function writeReport(
  report: string,
  { sdk, out, inputs, warnings }: Delivery,
  files: readonly OutputFile[],
  breaking: readonly string[],
): void {
  const precious = [...inputs, ...files.map(({ path }) => join(out, path))];
  if (precious.some((path) => resolve(path) === resolve(report))) {
    throw new GenerateError(`${report}: is the input or a file of the SDK; choose another --report`);
  }
  try {
    mkdirSync(dirname(report), { recursive: true });
    writeFileSync(report, `${JSON.stringify({ operations: sdk.operations, warnings, breaking }, null, 2)}\n`);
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

function write(
  { force }: Command,
  { sdk, out, warnings, writeFirst }: Delivery,
  files: readonly OutputFile[],
): number {
  const changes = changesFor(out, files, force);
  const undo = writeFirst?.();
  try {
    writeOutput(out, changes);
  } catch (error) {
    undo?.();
    throw error;
  }
  const kept = force ? [] : files.filter(({ state }) => keptBecause[state]);
  list(kept.map(({ path, state }) => `${join(out, path)}: ${keptBecause[state] ?? ''}`));
  const changed = changes.filter(({ path }) => path !== manifestName);
  const written = changed.filter(({ text }) => text !== undefined).length;
  const tally = [
    `${counted(written, 'file')} written`,
    ...(changed.length > written ? [`${changed.length - written} removed`] : []),
    ...(kept.length > 0 ? [`${kept.length} edited and kept`] : []),
    ...(warnings.length > 0 ? [counted(warnings.length, 'warning')] : []),
  ];
  say(
    `${counted(sdk.operations.length, 'operation')} on ${counted(sdk.classCount, 'class', 'classes')} in ${out}: ${tally.join(', ')}`,
  );
  return 0;
}

/** Reports on an SDK, then writes it or checks the folder against it. Returns the exit code. */
export function deliver(command: Command, delivery: Delivery): number {
  const { sdk, out, manifest, warnings } = delivery;
  const breaking = manifest.earlier ? breakingChanges(manifest.earlier.surface, sdk.surface) : [];
  list(
    warnings.map((warning) => `warning: ${warning}`),
    '; --report lists them all',
  );
  list(
    breaking.map((change) => `breaking: ${change}`),
    '; --report lists them all',
  );
  progress(`${command.check ? 'Checking' : 'Writing'} ${out}`);
  const files = compareOutput(out, withSideEffectsFlag(out, sdk.files, manifest), sdk.surface, manifest);
  if (command.report !== undefined) writeReport(command.report, delivery, files, breaking);
  return command.check ? check(out, files) : write(command, delivery, files);
}
