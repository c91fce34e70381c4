import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { row, rows } from './rows.js';

const pageSize = 100;
const one = JSON.stringify(row(1));

function answer(request, response) {
  response.setHeader('content-type', 'application/json');
  if (request.url.startsWith('/fabrics/')) return response.end(one);
  const query = new URLSearchParams(request.url.split('?')[1]);
  const [first, total] = [Number(query.get('first')), Number(query.get('total'))];
  const next = first + pageSize;
  if (next < total) response.setHeader('link', `</fabrics?first=${next}&total=${total}>; rel="next"`);
  response.end(JSON.stringify(rows(first, pageSize)));
}

/** Starts the server in a second process, which ends with this one. */
export async function startServer() {
  const child = fork(import.meta.filename);
  const [port] = await once(child, 'message');
  return { url: `http://127.0.0.1:${port}`, stop: () => child.disconnect() };
}

if (process.argv[1] === import.meta.filename) {
  const server = createServer(answer).listen(0, '127.0.0.1', () => process.send(server.address().port));
  server.keepAliveTimeout = 120_000;
  process.on('disconnect', () => process.exit());
}
