import { shorten } from '../common/describe.js';
import { parseJson, stringifyJson } from '../common/json.js';
import type { LogEntry, LogOptions } from './options.js';
import type { Redaction } from './redaction.js';

/** A body as a log shows it. It is cut only after redaction, so that no half of a secret is left behind. */
export function loggedBody(
  text: string | undefined,
  redaction: Redaction,
  { bodies }: LogOptions,
): string | undefined {
  if (!text) return undefined;
  let redacted: string;
  try {
    redacted = stringifyJson(redaction.value(parseJson(text)));
  } catch {
    redacted = redaction.text(text);
  }
  return shorten(redacted, typeof bodies === 'number' ? bodies : 4096);
}

const printLine = (entry: LogEntry): void => console.log(stringifyJson(entry));

export function writeLog(draft: LogEntry, { logger = printLine, redactor }: LogOptions): unknown {
  const entry = redactor?.(draft) ?? draft;
  if (typeof logger === 'function') return logger(entry);
  const level = (draft.status ?? 500) >= 500 ? 'error' : draft.error ? 'warn' : 'info';
  return (logger[level] ?? logger.info ?? logger.log)?.call(logger, entry);
}
