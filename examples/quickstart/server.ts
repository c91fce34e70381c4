import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import jsonServer from 'json-server';

/** Starts json-server on a free loopback port, with its data in memory. */
export async function startServer() {
  const fabrics = ['tweed', 'flannel', 'loden'].map((name, index) => ({
    id: index + 1,
    name,
    kind: 'wool',
    tags: [],
  }));
  const server = jsonServer.create().use(jsonServer.router({ fabrics })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
