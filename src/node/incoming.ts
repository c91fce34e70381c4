import type { IncomingHttpHeaders } from 'node:http';
import { responseWith } from '../client/response/rebuild.js';

export interface Head {
  readonly status: number;
  readonly statusText: string;
  readonly headers: IncomingHttpHeaders;
}

export function toResponse(head: Head, body: ReadableStream<Uint8Array> | null): Response {
  const response = responseWith(body, { status: head.status, statusText: head.statusText });
  const { headers } = response;
  for (const [name, value = []] of Object.entries(head.headers)) {
    if (typeof value === 'string') headers.append(name, value);
    else for (const each of value) headers.append(name, each);
  }
  return response;
}

/** `stop` runs if the reader gives up or the chunks fail, and `onEnd` once all have been read. */
export function toWebStream(
  chunks: AsyncIterable<Uint8Array>,
  stop: (reason: unknown) => void,
  onEnd: () => void,
): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      try {
        const next = await iterator.next();
        if (next.done) {
          onEnd();
          controller.close();
        } else {
          // A copy, because a reader may transfer the buffer, which other responses share.
          controller.enqueue(new Uint8Array(next.value));
        }
      } catch (error) {
        stop(error);
        throw error;
      }
    },
    cancel: stop,
  });
}

/** Stops soon after the limit, so that the caller can tell that it was passed. */
export async function collect(chunks: AsyncIterable<Uint8Array>, limit: number): Promise<Uint8Array[]> {
  const collected: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    collected.push(chunk);
    if ((size += chunk.length) > limit) break;
  }
  return collected;
}
