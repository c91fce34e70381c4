import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createHttpsServer, type ServerOptions } from 'node:https';
import { connect, type AddressInfo, type Server, type Socket } from 'node:net';
import { createClient, type ClientOptions } from 'kyrie';
import { pool, type PoolOptions } from 'kyrie/node';
import { onTestFinished } from 'vitest';
import { createAuthority } from '../../examples/mutual-tls/certificates.js';

export const authority = await createAuthority('Test CA');
export const serverIdentity = await authority.issue('127.0.0.1');

/** A client on a pool that is closed when the test ends. It doesn't retry, so that no failure is hidden. */
export function pooled(baseUrl: string, options?: PoolOptions, clientOptions?: ClientOptions) {
  const fetch = pool(options);
  onTestFinished(() => fetch.close({ timeout: 0 }));
  return { fetch, api: createClient({ baseUrl, fetch, retry: false, ...clientOptions }) };
}

/** Counts a server's connections: all that it has had, and those still open. */
export function watch(server: Server) {
  const connections = { total: 0, open: new Set<Socket>() };
  server.on('connection', (socket) => {
    connections.total++;
    connections.open.add(socket.on('close', () => connections.open.delete(socket)));
  });
  onTestFinished(() => connections.open.forEach((socket) => socket.destroy()));
  return connections;
}

export async function start(server: Server, scheme = 'http', port = 0) {
  const connections = watch(server);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url: `${scheme}://${host}`, host, connections };
}

export function serveTls(options: ServerOptions = {}, listener: RequestListener = (_, out) => out.end('ok')) {
  return start(createHttpsServer({ ...serverIdentity, ...options }, listener), 'https');
}

/** A CONNECT proxy, which tunnels to loopback only. */
export async function serveProxy({ credentials = '', secure = false } = {}) {
  const tunnels: string[] = [];
  const server = secure ? createHttpsServer(serverIdentity) : createServer();
  server.on('connect', ({ url = '', headers }, socket) => {
    socket.on('error', () => socket.destroy());
    if (
      credentials &&
      headers['proxy-authorization'] !== `Basic ${Buffer.from(credentials).toString('base64')}`
    ) {
      socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
      return;
    }
    tunnels.push(url);
    const target = connect(Number(url.split(':').at(-1)), '127.0.0.1', () => {
      socket.write('HTTP/1.1 200 Connection Established\r\n\r\n');
      socket.pipe(target).pipe(socket);
    });
    target.on('error', () => socket.destroy());
    socket.on('close', () => target.destroy());
  });
  return { ...(await start(server, secure ? 'https' : 'http')), tunnels };
}
