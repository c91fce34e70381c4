/** A failure that the user can mend. The command prints its message as one line, without a stack. */
export class GenerateError extends Error {}

/** Records something that had to be assumed or left out. */
export type Warn = (message: string) => void;

const systemCauses = new Map([
  ['ENOENT', 'no such file'],
  ['EISDIR', 'is a folder, not a file'],
  ['ENOTDIR', 'part of the path is a file, not a folder'],
  ['EACCES', 'permission denied'],
  ['ENOSPC', 'the disk is full'],
]);

/** The innermost cause of a failed read or write, in words. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error.cause) return causeOf(error.cause);
  const code = 'code' in error ? String(error.code) : '';
  return systemCauses.get(code) ?? (error.message || code);
}
