import { describe } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';
import { stringifyJson } from '../common/json.js';
import type { StubRequest } from './stub-request.js';

export interface ReplyOptions {
  headers?: HeadersInit | undefined;
  /** Milliseconds before the reply. With `Infinity` it never comes, so the call times out. Default: 0. */
  delay?: number | undefined;
}

type Value = object | string | number | bigint | boolean | null | undefined;

/** The body of a 200, a `reply()`, a `networkError()`, a `Response`, or a function that gives one of these. */
export type StubReply = ((request: StubRequest) => unknown) | Value;

class Scripted {
  constructor(
    readonly delay: number,
    readonly outcome: () => Response,
  ) {}
}

function toResponse(status: number, body: unknown, given: HeadersInit | undefined): Response {
  const headers = new Headers(given);
  if (body === undefined) return new Response(null, { status, headers });
  const isBytes = body instanceof Blob || body instanceof ArrayBuffer || ArrayBuffer.isView(body);
  if (isBytes || typeof body === 'string' || body instanceof ReadableStream) {
    // The tests above can't tell the compiler that the bytes are not shared.
    return new Response(body as BodyInit, { status, headers });
  }
  if (!headers.has('content-type')) headers.set('content-type', 'application/json');
  return new Response(stringifyJson(body), { status, headers });
}

/** A reply with a status, headers or a delay. Text and bytes are sent as they are, and the rest as JSON. */
export function reply(status: number, body?: unknown, { headers, delay = 0 }: ReplyOptions = {}): StubReply {
  if (!Number.isInteger(status) || status < 200 || status > 599) {
    throw new DefinitionError(`reply() takes a status from 200 to 599 first, not ${describe(status)}`);
  }
  if (body !== undefined && [204, 205, 304].includes(status)) {
    throw new DefinitionError(`A ${status} reply can't have a body`);
  }
  return new Scripted(delay, () => toResponse(status, body, headers));
}

/** A connection that fails. The call retries, or ends in a `NetworkError`, as it would on a real one. */
export function networkError({ delay = 0 }: Pick<ReplyOptions, 'delay'> = {}): StubReply {
  return new Scripted(delay, () => {
    throw new TypeError('the stubbed connection failed');
  });
}

function wait(delay: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = delay < 2 ** 31 ? setTimeout(resolve, delay) : undefined;
    signal.addEventListener('abort', () => clearTimeout(timer));
  });
}

/** The response for a reply that is no function. Its wait never ends once the signal aborts. */
export async function respond(answer: unknown, signal: AbortSignal): Promise<Response> {
  if (answer instanceof Error) throw answer;
  // A reply may be given many times, and a body is read once.
  if (answer instanceof Response) return answer.clone();
  if (!(answer instanceof Scripted)) return toResponse(answer === undefined ? 204 : 200, answer, undefined);
  if (answer.delay > 0) await wait(answer.delay, signal);
  return answer.outcome();
}
