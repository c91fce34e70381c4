import { createServer, type IncomingHttpHeaders, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

export interface Received {
  method: string;
  url: string;
  /** `PATCH /fabrics/1 {"name":"silk"}`: a whole request in a form that is easy to compare. */
  line: string;
  headers: IncomingHttpHeaders;
  query: URLSearchParams;
  bytes: Buffer;
  text: string;
}

/** A reply with more to it than a JSON body. A string or buffer body is sent as it is. */
export class Reply {
  constructor(
    readonly status: number,
    readonly body?: unknown,
    readonly headers: Record<string, string | string[]> = {},
  ) {}
}

export const reply = (...args: ConstructorParameters<typeof Reply>) => new Reply(...args);

/** Returns a JSON value or a `reply`; or `undefined`, to take over the response or leave it hanging. */
export type Handler = (request: Received, response: ServerResponse) => unknown;

/** Listens on a free loopback port until the current test ends. */
export async function listen(server: Server) {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return (server.address() as AddressInfo).port;
}

function send(response: ServerResponse, result: unknown) {
  if (result === undefined) return;
  const { status, body, headers } = result instanceof Reply ? result : reply(200, result);
  const raw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
  response.writeHead(status, {
    ...(body !== undefined && { 'content-type': 'application/json' }),
    ...headers,
  });
  response.end(raw ? body : JSON.stringify(body));
}

/** Starts a server that gives the answers in turn, and the last one from then on. */
export async function serve(...answers: (Handler | object | string)[]) {
  const requests: Received[] = [];
  const server = createServer((incoming, response) => {
    const chunks: Buffer[] = [];
    incoming.on('data', (chunk: Buffer) => chunks.push(chunk));
    incoming.on('end', () => {
      const { method = '', url = '', headers } = incoming;
      const bytes = Buffer.concat(chunks);
      const text = bytes.toString();
      const query = new URLSearchParams(url.split('?')[1]);
      const request = { method, url, headers, query, bytes, text, line: `${method} ${url} ${text}`.trim() };
      const answer = answers[requests.length] ?? answers.at(-1);
      requests.push(request);
      const result = typeof answer === 'function' ? (answer as Handler)(request, response) : answer;
      void Promise.resolve(result).then((value) => send(response, value));
    });
  });
  const url = `http://127.0.0.1:${await listen(server)}`;
  return { url, server, requests, lines: () => requests.map(({ line }) => line) };
}

/** An answer that waits: `arrived` settles when the request is in, and `release` answers it. */
export function held() {
  let arrive!: () => void;
  let release!: (answer: unknown) => void;
  const arrived = new Promise<void>((resolve) => (arrive = resolve));
  const answer = new Promise((resolve) => (release = resolve));
  const handler: Handler = () => {
    arrive();
    return answer;
  };
  return { arrived, release, handler };
}

/** The error that a call ends in. Fails if it succeeds. */
export async function failure<T = Error>(call: Promise<unknown>) {
  const outcome = await call.then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  if (!outcome) throw new Error('Expected the call to fail');
  return outcome.error as T;
}
