import { Socket } from 'node:net';
import { Client, type Dispatcher } from 'undici/index.js';
import { percentDecoded } from '../common/percent-decoded.js';
import { asConnector } from './connector.js';
import { portOf } from './proxy.js';

export interface Route {
  readonly proxy: URL;
  readonly origin: URL;
  /** Opens a connection to the proxy. */
  readonly connect: () => Promise<Socket>;
  readonly timeout: number;
}

function credentialsOf({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const pair = Buffer.from(`${percentDecoded(username)}:${percentDecoded(password)}`);
  return { 'proxy-authorization': `Basic ${pair.toString('base64')}` };
}

async function open({ proxy, origin, connect, timeout }: Route): Promise<Socket> {
  const client: Dispatcher = new Client(proxy.origin, {
    connect: asConnector(connect),
    headersTimeout: timeout,
  });
  const path = `${origin.hostname}:${portOf(origin)}`;
  try {
    const headers = { host: path, ...credentialsOf(proxy) };
    const { socket, statusCode } = await client.connect({ origin: proxy.origin, path, headers });
    if (statusCode >= 200 && statusCode < 300 && socket instanceof Socket) return socket;
    socket.on('error', () => undefined).destroy();
    const hint = statusCode === 407 ? ': give a valid user name and password in its URL' : '';
    throw new Error(`it answered ${statusCode}${hint}`);
  } finally {
    void client.destroy();
  }
}

/** A new error without a socket's code, which undici would take as a reason to connect again for ever. */
function failureAt(proxy: URL, error: Error & { code?: unknown }): Error {
  const failure = new Error(
    `no tunnel through the proxy ${proxy.host}: ${error.message || String(error.code)}`,
  );
  const isTimeout = /^UND_ERR_\w+_TIMEOUT$/.test(String(error.code));
  return isTimeout ? Object.assign(failure, { code: 'UND_ERR_CONNECT_TIMEOUT' }) : failure;
}

/** Connects to an origin through a proxy's CONNECT method. */
export function openTunnel(route: Route): Promise<Socket> {
  return open(route).catch((error: unknown) => {
    throw failureAt(route.proxy, error as Error); // undici fails only with errors.
  });
}
