import { visibleText } from '../code/literals.js';

/** A document's text can neither start a line of its own nor steer the terminal. */
const oneLine = (text: string) => visibleText(text).replaceAll('\n', ' ');

const clearLine = process.stderr.isTTY ? '\r\x1b[K' : '';

/** Shows the current step on a terminal, until the next line replaces it. */
export function progress(step: string): void {
  if (clearLine)
    process.stderr.write(`${clearLine}${oneLine(step).slice(0, Math.max(process.stderr.columns, 40) - 2)}…`);
}

export function say(line: string): void {
  process.stderr.write(clearLine);
  process.stdout.write(`${oneLine(line)}\n`);
}

export function complain(line: string): void {
  process.stderr.write(`${clearLine}${oneLine(line)}\n`);
}

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;
