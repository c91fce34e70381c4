import type { BodyContent } from '../request/body.js';
import type { Transport } from '../options.js';

// Web streams take about a third of a small call's time. Where no user's code sees the response, a transport
// that has this method may skip them.
export const bufferedFetch: unique symbol = Symbol.for('kyrie.bufferedFetch');
export const bufferedBody: unique symbol = Symbol.for('kyrie.bufferedBody');

/** A response without a stream. Its decompressed body stops soon after the limit, if it gets that far. */
export type BufferedResponse = Response & { [bufferedBody]?: Uint8Array<ArrayBuffer> };

export type BufferingTransport = Transport & {
  /** Never follows a redirect. `source` is the request's body in the form it was made from, if that is known. */
  [bufferedFetch]?: (
    request: Request,
    source: BodyContent | undefined,
    limit: number,
  ) => Promise<BufferedResponse>;
};
