import { describe } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';
import { longestTimer } from '../common/timers.js';
import type { TlsOptions } from './tls.js';

export interface PoolOptions {
  /** The most connections to one origin. Further requests wait their turn. Default: no limit. */
  connections?: number | undefined;
  /** Milliseconds that an unused connection stays open; 0 closes it at once. Default: 5,000. */
  idleTimeout?: number | undefined;
  /** Milliseconds to connect, the TLS handshake included. Default: 10,000. */
  connectTimeout?: number | false | undefined;
  /** Milliseconds that the server may stay silent, before or within its response. Default: 300,000. */
  readTimeout?: number | false | undefined;
  /** Requests after which a connection is replaced. Default: no limit. */
  maxRequests?: number | undefined;
  /** Uses HTTP/2 with the HTTPS servers that offer it. Default: off. */
  http2?: boolean | undefined;
  /** A client certificate, a private CA, protocol versions and ciphers. */
  tls?: TlsOptions | undefined;
  /** A proxy's URL, or `'env'` for `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`. Default: none. */
  proxy?: string | URL | undefined;
}

/** A pool's numbers, checked. As in undici, 0 stands for no limit, except in `idleTimeout`. */
export type Limits = Record<
  'connections' | 'idleTimeout' | 'connectTimeout' | 'readTimeout' | 'maxRequests',
  number
>;

export function limitsOf(options: PoolOptions): Limits {
  const read = (name: keyof Limits, least: number, fallback: number): number => {
    const value = options[name] ?? fallback;
    if (value === false || value === Infinity) return least === 0 && value ? longestTimer : 0;
    if (options[name] !== undefined && !(Number.isInteger(value) && value >= least)) {
      throw new DefinitionError(
        `${name} must be a whole number of at least ${least}, not ${describe(value)}`,
      );
    }
    return Math.min(value, longestTimer);
  };
  return {
    connections: read('connections', 1, 0),
    idleTimeout: read('idleTimeout', 0, 5000),
    connectTimeout: read('connectTimeout', 1, 10_000),
    readTimeout: read('readTimeout', 1, 300_000),
    maxRequests: read('maxRequests', 1, 0),
  };
}
