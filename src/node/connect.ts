import type { Socket } from 'node:net';
import { rootCertificates } from 'node:tls';
import { buildConnector } from 'undici/index.js';
import type { PoolOptions } from './pool-options.js';
import { proxyChoice } from './proxy.js';
import { loadTls } from './tls.js';
import { openTunnel } from './tunnel.js';

/** Opens a connection to an origin, through its proxy if it has one, and with TLS if it is HTTPS. */
export type Connect = (origin: URL, offersHttp2: boolean) => Promise<Socket>;

function open(connector: buildConnector.connector, url: URL, httpSocket?: Socket): Promise<Socket> {
  const { host, protocol, port } = url;
  const hostname = url.hostname.replace(/^\[|\]$/g, '');
  return new Promise((resolve, reject) => {
    connector({ host, hostname, protocol, port, httpSocket }, (...[error, socket]) => {
      if (error) reject(error);
      else resolve(socket);
    });
  });
}

export function createConnect(options: PoolOptions, timeout: number): Connect {
  const { secureContext, ca } = options.tls ? loadTls(options.tls) : {};
  const proxyFor = proxyChoice(options.proxy);
  const http1 = buildConnector({ timeout, secureContext });
  const either = buildConnector({ timeout, secureContext, allowH2: true });
  // The client's certificate is meant for the server, so the proxy is not shown it.
  const toProxy = buildConnector({ timeout, ca: ca && [...rootCertificates, ...ca] });
  return async (origin, offersHttp2) => {
    const proxy = proxyFor(origin);
    const tunnel =
      proxy && (await openTunnel({ proxy, origin, timeout, connect: () => open(toProxy, proxy) }));
    return tunnel && origin.protocol === 'http:'
      ? tunnel
      : open(offersHttp2 ? either : http1, origin, tunnel);
  };
}
