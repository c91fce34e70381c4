import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { routes } from './routes.js';

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  // Browsers are given this server as their proxy, so that their own background requests end here.
  server.on('connect', (_, socket) => socket.destroy());
  await once(server, 'listening');
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

/** The API for one runtime, on two origins. `results` resolves to what the runtime has observed. */
export async function startApi() {
  const { promise: results, resolve: report } = Promise.withResolvers();
  const state = { report, writes: [] };
  const table = routes(state);

  async function handle(request, response) {
    const [path, search] = request.url.split('?');
    const { method, headers } = request;
    response.setHeader('access-control-allow-origin', '*').setHeader('access-control-allow-headers', '*');
    if (method === 'OPTIONS') return response.end();
    const route = table[`${method} ${path}`] ?? table[path];
    if (!route)
      return response.writeHead(404, { 'content-type': 'application/json' }).end('{"error":"none"}');
    const body = await buffer(request);
    const data = await route({ method, path, headers, body, query: new URLSearchParams(search) }, response);
    if (data !== undefined) response.setHeader('content-type', 'application/json').end(JSON.stringify(data));
  }

  const handler = (request, response) => void handle(request, response).catch(() => response.destroy());
  const [own, other] = await Promise.all([listen(handler), listen(handler)]);
  state.otherUrl = other.url;
  return {
    url: own.url,
    results,
    servePage: (script) => void (state.script = script),
    stop: () => [own, other].forEach(({ server }) => server.close().closeAllConnections()),
  };
}
