import type { BodyContent } from './body.js';

/** Past this size a body is never held in memory for the sake of sending it again. */
const largeBody = 16 * 2 ** 20;

// A request's body can be read once. Its source can be sent again without a copy.
const sources = new WeakMap<Request, BodyContent>();
// Node passes an abort on to a copy only while the request that it was made from is alive.
const originals = new WeakMap<Request, Request>();

export function isLarge(content: BodyContent | undefined): boolean {
  return content instanceof ReadableStream || (content instanceof Blob && content.size > largeBody);
}

export function sourceOf(request: Request): BodyContent | undefined {
  return sources.get(request);
}

export function canResend(request: Request): boolean {
  const source = sources.get(request);
  return source === undefined ? !request.body : !(source instanceof ReadableStream);
}

interface Changes extends Omit<RequestInit, 'body'> {
  url?: URL;
  body?: BodyContent | null;
}

export function copyRequest(request: Request, changes: Changes = {}): Request {
  const { method, headers, signal, redirect, credentials, cache, mode, keepalive, referrerPolicy } = request;
  const { url = request.url, body = sources.get(request) ?? request.body } = changes;
  const kept = { method, headers, signal, redirect, credentials, cache, mode, keepalive, referrerPolicy };
  const init = { ...kept, ...changes, body, duplex: 'half' };
  const copy = new Request(url, init);
  if (body || body === '') sources.set(copy, body);
  originals.set(copy, request);
  return copy;
}

/** Gives a request that someone else built a source, unless the call's own body is too large to hold. */
export async function withSource(request: Request, original: BodyContent | undefined): Promise<Request> {
  // In Deno, a mere look at `body` turns it into a stream, which goes out without a length.
  if (sources.has(request) || isLarge(original)) return request;
  // In Firefox a request has no `body` property to tell by.
  if (request.method === 'GET' || request.method === 'HEAD' || request.body === null) return request;
  return copyRequest(request, { body: new Blob([await request.arrayBuffer()]) });
}

/** Frees the connection of a response that nobody will read. */
export function discard({ body }: { body: ReadableStream | null }): void {
  body?.cancel().catch(() => undefined);
}
