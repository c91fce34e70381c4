import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf, GenerateError } from '../generate-error.js';
import type { FileState, OutputFile } from './compare-output.js';

function refuse(folder: string, files: readonly OutputFile[], state: FileState, cause: string): void {
  const paths = files.filter((file) => file.state === state).map(({ path }) => join(folder, path));
  const more = paths.length > 5 ? ` and ${paths.length - 5} more` : '';
  if (paths.length > 0)
    throw new GenerateError(`${paths.slice(0, 5).join(', ')}${more}: ${cause}. Nothing was written`);
}

/** The files to write or remove. Throws rather than leave an SDK that is half old and half new. */
export function changesFor(folder: string, files: readonly OutputFile[], force: boolean): OutputFile[] {
  refuse(folder, files, 'foreign', 'not written by kyrie generate; move it away or choose another --out');
  if (force) return files.filter(({ state }) => state !== 'current');
  refuse(
    folder,
    files,
    'edited and outdated',
    'edited, and due to change; move your edits elsewhere, or pass --force to lose them',
  );
  return files.filter(({ state }) => state !== 'current' && !state.startsWith('edited'));
}

/** Swaps the staged files in, and puts everything back if one step fails. */
function swapIn(folder: string, staging: string, changes: readonly OutputFile[]): void {
  const undo: (() => void)[] = [];
  const move = (from: string, to: string) => {
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  try {
    for (const [index, { path, text }] of changes.entries()) {
      const target = join(folder, path);
      const created = mkdirSync(dirname(target), { recursive: true });
      if (created) undo.push(() => rmSync(created, { recursive: true }));
      if (existsSync(target)) move(target, join(staging, `${index}.old`));
      if (text !== undefined) move(join(staging, `${index}.new`), target);
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  }
}

/** Makes all of the changes or none. */
export function writeOutput(folder: string, changes: readonly OutputFile[]): void {
  if (changes.length === 0) return;
  // With a listener, a signal waits for this synchronous work to end.
  const wait = () => undefined;
  process.on('SIGINT', wait).on('SIGTERM', wait);
  let staging: string | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    staging = mkdtempSync(join(folder, '.kyrie-staging-'));
    for (const [index, { text }] of changes.entries()) {
      if (text !== undefined) writeFileSync(join(staging, `${index}.new`), text);
    }
    swapIn(folder, staging, changes);
  } catch (error) {
    throw new GenerateError(`${folder}: ${causeOf(error)}. Nothing was written`);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
    process.off('SIGINT', wait).off('SIGTERM', wait);
  }
}
