import { abortable } from '../common/abortable.js';
import { withAdapter } from '../client/transport/adapter.js';
import { respond, type StubReply } from './replies.js';
import type { StubRequest } from './stub-request.js';
import { StubTable } from './stub-table.js';

/**
 * Stubs a path, written as in a model. The replies are given in turn, and the last one from then on; with none,
 * the reply is a 204. Stubbing the same path again replaces it.
 */
export type StubMethod = (path: string, ...replies: StubReply[]) => Stubs;

export interface Stubs {
  readonly get: StubMethod;
  readonly head: StubMethod;
  readonly post: StubMethod;
  readonly put: StubMethod;
  readonly patch: StubMethod;
  readonly delete: StubMethod;
  /** The transport, for `createClient({ fetch })`. It never reaches the network. */
  readonly fetch: (input: string | URL | Request, init?: RequestInit) => Promise<Response>;
  /** Every attempt so far, matched or not. */
  readonly requests: readonly StubRequest[];
  /** Throws if a stub or a reply went unused, a request matched no stub, or a stub's function threw. */
  readonly verify: () => void;
  /** Forgets the stubs and the requests. */
  readonly reset: () => void;
}

/** Makes a transport that answers from a list, so that everything else in a call runs as in production. */
export function createStubs(): Stubs {
  const table = new StubTable();

  async function serve(request: Request, baseUrl: URL | undefined): Promise<Response> {
    request.signal.throwIfAborted();
    const response = await respond(await table.answer(request, baseUrl), request.signal);
    return request.method === 'HEAD' ? new Response(null, response) : response;
  }

  const transport =
    (baseUrl?: URL): Stubs['fetch'] =>
    async (input, init) => {
      const request = input instanceof Request && !init ? input : new Request(input, init);
      return abortable(serve(request, baseUrl), request.signal);
    };

  const method =
    (verb: string): StubMethod =>
    (path, ...replies) => {
      table.add(verb, path, replies);
      return stubs;
    };

  const stubs: Stubs = {
    get: method('GET'),
    head: method('HEAD'),
    post: method('POST'),
    put: method('PUT'),
    patch: method('PATCH'),
    delete: method('DELETE'),
    fetch: withAdapter(transport(), {
      send: (request, { baseUrl, signal }) =>
        transport(baseUrl)(request, signal === request.signal ? undefined : { signal }),
    }),
    requests: table.requests,
    verify: () => table.verify(),
    reset: () => table.reset(),
  };
  return stubs;
}
