import type { Socket } from 'node:net';
// Here and elsewhere by its file, because Bun puts a partial imitation in place of the bare name.
import { Client, Pool, type Dispatcher } from 'undici/index.js';
import { createConnect, type Connect } from './connect.js';
import { asConnector } from './connector.js';
import { Http2Origin } from './http2/origin.js';
import type { Outgoing } from './outgoing.js';
import type { Limits, PoolOptions } from './pool-options.js';

/** undici learns that a queued request was given up only once it has a connection, which it then closes. */
class Connection extends Client {
  override dispatch(request: Outgoing, handler: Dispatcher.DispatchHandler): boolean {
    return request.exchange?.isAbandoned || super.dispatch(request, handler);
  }
}

function undiciOptions({ connections, idleTimeout, readTimeout, maxRequests }: Limits): Pool.Options {
  const keepsAlive = idleTimeout > 0 && maxRequests !== 1;
  return {
    connections,
    factory: (origin, options) => new Connection(origin, options),
    // undici counts the requests after the first.
    maxRequestsPerClient: Math.max(0, maxRequests - 1),
    headersTimeout: readTimeout,
    bodyTimeout: readTimeout,
    ...(keepsAlive ? { keepAliveTimeout: idleTimeout, keepAliveMaxTimeout: idleTimeout } : { pipelining: 0 }),
  };
}

/**
 * Keeps the connections of each origin. undici's own agents drop a pool whenever its last connection closes, even
 * while requests wait in it, and a second pool then doubles `connections`.
 */
export class Origins {
  private readonly known = new Map<string, Pool | Http2Origin>();
  private readonly open: Connect;

  constructor(
    private readonly options: PoolOptions,
    private readonly limits: Limits,
  ) {
    this.open = createConnect(options, limits.connectTimeout);
  }

  dispatch(request: Outgoing, handler: Dispatcher.DispatchHandler): boolean {
    const key = String(request.origin);
    return (this.known.get(key) ?? this.add(new URL(key))).dispatch(request, handler);
  }

  async destroy(): Promise<void> {
    await Promise.all(Array.from(this.known.values(), async (origin) => origin.destroy()));
  }

  private add(url: URL): Pool | Http2Origin {
    if (!this.options.http2 || url.protocol !== 'https:') return this.addHttp1(url);
    const origin: Http2Origin = new Http2Origin(url, {
      limits: this.limits,
      connect: () => this.open(url, true),
      fallBack: (socket) => this.addHttp1(url, [socket]),
      onUnused: () => this.forget(url, origin),
    });
    this.known.set(url.origin, origin);
    return origin;
  }

  private addHttp1(url: URL, opened: Socket[] = []): Pool {
    const connect = asConnector(async () => opened.pop() ?? this.open(url, false));
    const pool = new Pool(url, { ...undiciOptions(this.limits), connect });
    // undici's listener stops counting a client that failed to connect, though it goes on serving the queue.
    pool.removeAllListeners('connectionError');
    const forgetIfUnused = (): void => {
      const { size, connected } = pool.stats;
      if (size === 0 && connected === 0) this.forget(url, pool);
    };
    this.known.set(
      url.origin,
      pool.on('drain', forgetIfUnused).on('disconnect', forgetIfUnused).on('connectionError', forgetIfUnused),
    );
    return pool;
  }

  private forget({ origin }: URL, unused: Pool | Http2Origin): void {
    if (this.known.get(origin) === unused) this.known.delete(origin);
  }
}
