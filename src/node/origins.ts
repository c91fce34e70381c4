import { rootCertificates } from 'node:tls';
import { buildConnector, Client, Dispatcher, Pool } from 'undici';
import type { Limits, PoolOptions } from './pool-options.js';
import { proxyChoice, type ProxyChoice } from './proxy.js';
import { loadTls } from './tls.js';
import { tunnel } from './tunnel.js';

const mostStreams = 100;

/** After a certificate for another name, undici counts the failed request as running, and keeps its slot. */
function failingCleanly(connect: buildConnector.connector): buildConnector.connector {
  return (target, done) =>
    connect(target, (...result) => {
      const [error] = result;
      const isMisnamed = error && 'code' in error && error.code === 'ERR_TLS_CERT_ALTNAME_INVALID';
      if (isMisnamed) done(new Error(error.message, { cause: error }), null);
      else done(...result);
    });
}

/** One connection, which carries several requests at once only if it turns out to speak HTTP/2. */
function multiplexing(origin: URL, options: Client.Options, connect: buildConnector.connector): Client {
  const client: Client = new Client(origin, {
    ...options,
    connect: (target, done) =>
      connect(target, (...result) => {
        const [, socket] = result;
        const isHttp2 = socket && 'alpnProtocol' in socket && socket.alpnProtocol === 'h2';
        client.pipelining = isHttp2 ? mostStreams : (options.pipelining ?? 1);
        done(...result);
      }),
  });
  return client;
}

/**
 * Keeps one of undici's pools for each origin. undici's own agents drop a pool whenever its last connection
 * closes, even while requests wait in it; a second pool then doubles `connections`, and `close` misses the first.
 */
export class Origins extends Dispatcher {
  private readonly pools = new Map<string, Pool>();
  private readonly proxyFor: ProxyChoice;
  private readonly toOrigin: buildConnector.connector;
  private readonly toProxy: buildConnector.connector;

  constructor(
    options: PoolOptions,
    private readonly limits: Limits,
  ) {
    super();
    const timeout = limits.connectTimeout;
    const { secureContext, ca } = options.tls ? loadTls(options.tls) : {};
    this.proxyFor = proxyChoice(options.proxy);
    this.toOrigin = failingCleanly(buildConnector({ timeout, secureContext, allowH2: options.http2 }));
    // The client's certificate is meant for the server, so the proxy is not shown it.
    this.toProxy = buildConnector({ timeout, ca: ca && [...rootCertificates, ...ca] });
  }

  override dispatch(request: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): boolean {
    const origin = String(request.origin);
    return (this.pools.get(origin) ?? this.open(origin)).dispatch(request, handler);
  }

  override async destroy(): Promise<void> {
    await Promise.all(Array.from(this.pools.values(), (pool) => pool.destroy()));
  }

  private open(key: string): Pool {
    const { toOrigin, toProxy, limits } = this;
    const { idleTimeout, readTimeout, maxRequests } = limits;
    const origin = new URL(key);
    const proxy = this.proxyFor(origin);
    const connect = proxy
      ? tunnel({ proxy, origin, toProxy, toOrigin, timeout: limits.connectTimeout })
      : toOrigin;
    const pool = new Pool(origin, {
      connect,
      factory: (url, options) => multiplexing(url, options, connect),
      connections: limits.connections,
      // undici counts the requests after the first.
      maxRequestsPerClient: Math.max(0, maxRequests - 1),
      headersTimeout: readTimeout,
      bodyTimeout: readTimeout,
      ...(idleTimeout && maxRequests !== 1
        ? { keepAliveTimeout: idleTimeout, keepAliveMaxTimeout: idleTimeout }
        : { pipelining: 0 }),
    });
    // undici's listener stops counting a client that failed to connect, though it goes on serving the queue.
    pool.removeAllListeners('connectionError');
    const forgetIfUnused = (): void => {
      const { size, connected } = pool.stats;
      if (size === 0 && connected === 0 && this.pools.get(key) === pool) this.pools.delete(key);
    };
    this.pools.set(key, pool.on('disconnect', forgetIfUnused).on('connectionError', forgetIfUnused));
    return pool;
  }
}
