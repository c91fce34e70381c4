import type { CallError } from '../../common/errors.js';
import type { RequestOptions, Transport } from '../options.js';

/** What an adapter is told about the request that it sends. */
export interface SendContext extends Pick<
  RequestOptions,
  'returns' | 'onUploadProgress' | 'onDownloadProgress'
> {
  /** Aborts when the request is given up. The request's own signal may not, if a middleware built it. */
  readonly signal: AbortSignal;
  readonly baseUrl: URL | undefined;
  /** A redirect or link has led away from the trusted origins, so nothing may add credentials. */
  readonly isAnonymous: boolean;
  /** The call has sent a credential of its `auth` or URL. */
  readonly hasCredentials: boolean;
  /**
   * Set where no code of the user's sees the response. The adapter may then skip web streams, which take about a
   * third of a small call's time, and give a `BufferedResponse` that stops soon after this many bytes.
   */
  readonly bufferLimit: number | undefined;
  readonly stringifyJson: (value: unknown) => string;
  /** `Fabric.find: GET https://api.example.com/fabrics/9`, redacted. */
  readonly describe: () => string;
  /** The error for a connection that failed. The call may retry. */
  readonly connectionFailure: (cause: unknown) => CallError;
  /** A `NetworkError` that is never retried. */
  readonly finalFailure: (reason: string) => CallError;
}

/** How the client uses Kyrie's own transports: the pool, the stubs and Angular's. Any other is a plain `fetch`. */
export interface Adapter {
  /** Sends one request. Outside browsers it follows no redirect. */
  send(request: Request, context: SendContext): Promise<Response>;
  /** It reports progress itself, and what it throws reaches the caller as it is. */
  readonly reportsItself?: boolean;
  /** Attempts go round ky, for speed, unless the client has a ky instance of the user's. */
  readonly skipsKy?: boolean;
}

export const bufferedBody: unique symbol = Symbol.for('kyrie.bufferedBody');

/** A response that may hold its decompressed body as bytes, in place of a stream. */
export type BufferedResponse = Response & { [bufferedBody]?: Uint8Array<ArrayBuffer> };

const adapterKey = Symbol.for('kyrie.adapter');

/** Gives a transport, which users see as a `fetch`, its adapter. */
export function withAdapter<Fetch extends Transport>(transport: Fetch, adapter: Adapter): Fetch {
  return Object.assign(transport, { [adapterKey]: adapter });
}

export function adapterOf(
  transport: (Transport & { [adapterKey]?: Adapter }) | undefined,
): Adapter | undefined {
  return transport?.[adapterKey];
}
