import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

type Row = Record<string, unknown>;
type Answer = [status: number, body?: unknown, headers?: Record<string, number>];

const millToken = 'mill-token';
const shipmentsByToken = new Map([
  ['Bearer ann-token', [{ id: 1, recipient: 'Ann' }]],
  ['Bearer bob-token', [{ id: 2, recipient: 'Bob' }]],
]);

function carrier({ headers }: IncomingMessage): Answer {
  const shipments = shipmentsByToken.get(headers.authorization ?? '');
  return shipments ? [200, shipments] : [401, { message: 'unknown token' }];
}

function mill({ method, url = '', headers }: IncomingMessage, sent: Row, fabrics: Row[]): Answer {
  if (headers.authorization !== `Bearer ${millToken}`) return [401, { message: 'unknown token' }];
  const { pathname, searchParams } = new URL(url, 'http://mill');
  const fabric = fabrics.find(({ id }) => pathname === `/mill/fabrics/${id}`);
  if (!fabric && pathname !== '/mill/fabrics') return [404, { message: 'no such fabric' }];
  if (fabrics.some((other) => other !== fabric && other.name === sent.name)) {
    return [422, { errors: { name: ['is taken'] } }];
  }
  if (fabric && method === 'DELETE') {
    fabrics.splice(fabrics.indexOf(fabric), 1);
    return [204];
  }
  if (fabric) return [200, Object.assign(fabric, sent)];
  if (method === 'GET') {
    const start = (Number(searchParams.get('page') ?? 1) - 1) * 2;
    return [200, fabrics.slice(start, start + 2), { 'x-total-count': fabrics.length }];
  }
  fabrics.push({ ...sent, id: Number(fabrics.at(-1)?.id ?? 0) + 1, created_at: new Date() });
  return [201, fabrics.at(-1)];
}

/** Stands in for the two APIs that the application calls: a mill's and a carrier's. */
export async function startFakeApis() {
  const width = { amount: '140', unit: 'CM' };
  const fabrics = [
    { id: 1, name: 'silk', created_at: '2024-05-01T08:00:00Z', width, dye_recipe: 'woad and alum' },
  ];
  const requests: { line: string; requestId: unknown }[] = [];
  const server = createServer(async (request, response) => {
    const { method, url = '', headers } = request;
    const sent = await text(request);
    requests.push({ line: `${method} ${url} ${sent}`.trim(), requestId: headers['x-request-id'] });
    const [status, body, more] = url.startsWith('/mill/')
      ? mill(request, JSON.parse(sent || '{}'), fabrics)
      : carrier(request);
    response.writeHead(status, { 'content-type': 'application/json', ...more }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    server,
    requests,
    settings: { millUrl: `${origin}/mill`, millToken, carrierUrl: `${origin}/carrier` },
  };
}
