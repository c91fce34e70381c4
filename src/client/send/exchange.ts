import { DefinitionError } from '../../common/errors.js';
import type { Attempt } from '../attempt.js';
import type { Call } from '../call.js';
import { compose, type MiddlewareContext, type Next } from '../middleware.js';
import { discard } from '../request/request-copy.js';
import { readReply } from '../response/read-reply.js';
import type { Reply } from '../response/reply.js';
import { transmit } from '../transport/transmit.js';
import { followRedirects } from './redirects.js';

/** Not `instanceof`, because a transport may bring a `Response` class of its own. */
function isResponse(value: unknown): value is Response {
  return typeof value === 'object' && value !== null && 'status' in value && 'headers' in value;
}

/** The way of one attempt: through middleware, redirects and `auth` to the transport, and back as a reply. */
export async function exchange(
  call: Call,
  attempt: Attempt,
  context: MiddlewareContext,
  init: RequestInit | undefined,
): Promise<Reply> {
  const { method, idempotencyHeader } = call.request;
  let bodies: (ReadableStream | null)[] = [];
  const toTransport: Next = async (request) => {
    if (idempotencyHeader && request.method === method && !request.headers.has(idempotencyHeader))
      attempt.droppedIdempotencyKey = true;
    const response = await transmit(request, call, attempt, init);
    if (attempt.step?.trust === 'full') attempt.permit?.observe(response);
    bodies.push(response.body);
    return response;
  };
  const toRedirects: Next = (request) => followRedirects(request, call, attempt, context, toTransport);
  try {
    const response: unknown = await compose(call.options.middleware, toRedirects, context)(attempt.request);
    if (!isResponse(response)) {
      throw new DefinitionError('A middleware must return a Response, such as that of next()');
    }
    const reply = await readReply(response, call, attempt.request.signal);
    // A download is yet to be read.
    if (!reply.bytes) bodies = [];
    return reply;
  } finally {
    // A response that a middleware dropped would hold its connection. One that it cloned is locked.
    for (const body of bodies) if (!body?.locked) discard({ body });
  }
}
