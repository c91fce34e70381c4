import type { HttpResponseBase } from '@angular/common/http';
import type { SendContext } from '../client/transport/adapter.js';

const statusesWithoutBody = [204, 205, 304];

/** `HttpClient` drops this guard against script inclusion from the JSON that it parses itself. */
const scriptGuard = /^\)\]\}',?\n/;

function contentOf(body: unknown, context: SendContext): string | Blob | ArrayBuffer | null {
  if (body === null || body === undefined) return null;
  if (typeof body === 'string') return context.returns === 'text' ? body : body.replace(scriptGuard, '');
  // An interceptor that answers by itself gives data, whatever was asked for.
  return body instanceof Blob || body instanceof ArrayBuffer ? body : context.stringifyJson(body);
}

export function toResponse(answer: HttpResponseBase, body: unknown, context: SendContext): Response {
  const { status, url, redirected = false } = answer;
  const headers = new Headers();
  for (const name of answer.headers.keys()) {
    for (const value of answer.headers.getAll(name) ?? []) headers.append(name, value);
  }
  const content = statusesWithoutBody.includes(status) ? null : contentOf(body, context);
  const type = headers.get('content-type');
  // Text has been decoded already, and goes on as UTF-8.
  if (typeof content === 'string' && type)
    headers.set('content-type', type.replace(/(;\s*charset=)"?(?!"?utf-8)[^\s;]+/i, '$1utf-8'));
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- errors quote it, where a server still sends one
  const statusText = answer.statusText.replace(/[^\x20-\x7e]/g, '');
  // As bytes, or the response would label text that has no type as plain text.
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const response = new Response(bytes, { status, statusText, headers });
  return Object.defineProperties(response, { url: { value: url ?? '' }, redirected: { value: redirected } });
}
