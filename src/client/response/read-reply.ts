import { DefinitionError, KyrieError } from '../../common/errors.js';
import { bufferedBody, type BufferedResponse } from '../transport/adapter.js';
import type { Call } from '../call.js';
import { connectionFailure } from './failures.js';
import { Reply } from './reply.js';

/** Stops once it has more than `limit` bytes, and then gives `undefined`. */
async function readBytes(
  body: ReadableStream<Uint8Array<ArrayBuffer>>,
  limit: number,
  signal: AbortSignal | undefined,
) {
  const reader = body.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > limit || signal?.aborted) {
      reader.cancel().catch(() => undefined);
      return undefined;
    }
    chunks.push(next.value);
  }
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** Reads the body within the attempt, so that `timeout` covers it and a lost connection is retried. */
export async function readReply(
  response: BufferedResponse,
  call: Call,
  signal = call.signal,
): Promise<Reply> {
  if (response.bodyUsed) throw new DefinitionError('A middleware or hook read the response: read a clone()');
  if (call.spec.returns === 'stream' && response.ok) return new Reply(call, response, undefined);
  const limit = call.options.maxResponseSize;
  let bytes = response[bufferedBody];
  try {
    bytes ??= response.body ? await readBytes(response.body, limit, signal) : new Uint8Array();
  } catch (error) {
    throw error instanceof KyrieError ? error : connectionFailure(call, error);
  }
  const reply = new Reply(call, response, bytes);
  if (!bytes || bytes.length > limit)
    throw reply.failure(`the body is larger than maxResponseSize, ${limit} bytes`);
  return reply;
}
