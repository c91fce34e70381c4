import { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import { sourceOf } from '../client/request/request-copy.js';
import { acceptedEncodings } from './decompress.js';

export interface Outgoing extends Dispatcher.DispatchOptions {
  /** Tells a queue whether anyone still waits for the answer. */
  readonly exchange?: { readonly isAbandoned: boolean };
}

/** A source has a known length and costs no stream. Its request's own body is then left unread. */
function bodyOf(request: Request): Dispatcher.DispatchOptions['body'] {
  const source = sourceOf(request);
  if (typeof source === 'string') return source;
  // undici streams a Blob, though its types don't say so.
  if (source instanceof Blob) return source as unknown as Readable;
  return request.body && Readable.from(request.body, { objectMode: false });
}

/** A request in undici's terms, with the headers that Node's fetch would add. */
export function dispatchOptions(request: Request, exchange: Outgoing['exchange']): Outgoing {
  const { origin, pathname, search } = new URL(request.url);
  const given = request.headers;
  const headers: string[] = [];
  for (const [name, value] of given) headers.push(name, value);
  if (!given.has('accept')) headers.push('accept', '*/*');
  if (!given.has('user-agent')) headers.push('user-agent', 'node');
  // A part of a compressed body can't be decompressed.
  if (!given.has('accept-encoding')) {
    headers.push('accept-encoding', given.has('range') ? 'identity' : acceptedEncodings);
  }
  const body = bodyOf(request);
  return { origin, path: pathname + search, method: request.method, headers, body, exchange };
}
