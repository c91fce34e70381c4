import { addAbortSignal, pipeline, Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';

type Chunks = AsyncIterable<Uint8Array>;
export type Decoder = (firstByte: number) => Transform;

export const acceptedEncodings = 'gzip, deflate, br';
const mostCodings = 5;

const decoders = new Map<string, Decoder>([
  ['gzip', () => createGunzip()],
  ['x-gzip', () => createGunzip()],
  // Some servers leave out the zlib header, whose first byte ends in 8.
  ['deflate', (firstByte) => ((firstByte & 0x0f) === 8 ? createInflate() : createInflateRaw())],
  ['br', () => createBrotliDecompress()],
]);

/** The decoders in the order to run them. As with fetch, a body with an unknown coding is left as it is. */
export function decodersFor(contentEncoding: string | null): Decoder[] {
  if (!contentEncoding) return [];
  const codings = contentEncoding.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (codings.length > mostCodings)
    throw new Error(`the body has more than ${mostCodings} content encodings`);
  const found = codings.filter((coding) => coding !== 'identity').map((coding) => decoders.get(coding));
  return found.every((decoder) => decoder !== undefined) ? found.reverse() : [];
}

async function* decode(source: Chunks, decoder: Decoder, signal: AbortSignal): Chunks {
  const rest = source[Symbol.asyncIterator]();
  const first = await rest.next();
  // An empty body is no compressed stream, whatever its label says.
  if (first.done) return;
  const start = first.value;
  async function* whole(): Chunks {
    yield start;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  try {
    // A failure surfaces through the last stream.
    yield* pipeline(Readable.from(whole()), addAbortSignal(signal, decoder(start[0] ?? 0)), () => undefined);
  } catch (error) {
    signal.throwIfAborted();
    throw error;
  }
}

/** Decompresses only as fast as the result is read, so that a small body can't fill the memory. */
export function decompress(source: Chunks, steps: readonly Decoder[], signal: AbortSignal): Chunks {
  return steps.reduce((chunks, decoder) => decode(chunks, decoder, signal), source);
}
