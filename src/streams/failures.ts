import type { Reply } from '../client/response/reply.js';
import { shorten } from '../common/describe.js';
import type { DecodeError } from '../common/errors.js';

/** The error for a body that ended where its format doesn't allow it. */
export function cutShort(reply: Reply, where: string): Error {
  return reply.networkError(`the stream ended ${where}`);
}

/** The error for text that isn't what was expected. It shows the start of that text, with secrets hidden. */
export function unreadable(reply: Reply, problem: string, text: string): DecodeError {
  const start = reply.redact(text.slice(0, 20_000)).replace(/\s+/g, ' ').trim();
  return reply.failure(problem, `: ${shorten(start, 200)}`);
}

/** Refuses an item of more bytes than the client's `maxResponseSize`. */
export function checkSize(reply: Reply, size: number): void {
  const limit = reply.options.maxResponseSize;
  if (size > limit) throw reply.failure(`an item is larger than maxResponseSize, ${limit} bytes`);
}
