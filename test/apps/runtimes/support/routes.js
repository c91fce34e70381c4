import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';

// A route returns data for a JSON response, or nothing if it answers by itself.

const echo = ({ method, headers, body }) => ({ method, headers, body: body.toString('hex') });
const answer = (status, headers, body) => (_, response) => void response.writeHead(status, headers).end(body);
const fabric = (id, more) => ({ id, name: '絹', tags: [], woven_at: '2030-01-15T10:00:00Z', ...more });

function fabrics({ writes }) {
  const write = ({ method, path, body }) => {
    writes.push(`${method} ${path} ${body}`.trim());
    return fabric(1, body.length > 0 && JSON.parse(body));
  };
  return {
    async 'POST /fabrics'(request, response) {
      const { headers, body } = request;
      if (headers['content-type'].startsWith('multipart')) {
        const form = await new Response(body, { headers }).formData();
        const file = form.get('swatch');
        const content = Buffer.from(await file.arrayBuffer()).toString('hex');
        return fabric(2, { name: [form.get('name'), file.name, file.type, content].join(' ') });
      }
      if (JSON.parse(body).name) return write(request);
      response.statusCode = 422;
      return { errors: { name: ["can't be blank"] } };
    },
    'GET /fabrics'({ query }, response) {
      const page = Number(query.get('page') ?? 1);
      if (page < 3) response.setHeader('link', `</fabrics?page=${page + 1}>; rel="next"`);
      return [fabric(page * 2 - 1), fabric(page * 2)];
    },
    'GET /fabrics/1': () => fabric(1),
    '/fabrics/1': write,
    '/writes': () => writes,
  };
}

function streams() {
  const line = (id) => `${JSON.stringify(fabric(id))}\n`;
  const asLines = { 'content-type': 'application/x-ndjson' };
  let open, closed;
  const keepOpen = (_, response) => {
    [open, closed] = [response, once(response, 'close')];
    response.writeHead(200, asLines).write(line(1));
  };
  return {
    '/events'(_, response) {
      open = response.writeHead(200, { 'content-type': 'text/event-stream' });
      open.write(`data: ${line(1)}\n`);
    },
    '/events/go-on': () =>
      Boolean(open.end(': wait\r\n\r\ndata: {"name":"wool"}\r\n\r\ndata: [DONE]\r\n\r\n')),
    '/lines/whole': answer(200, asLines, Array.from({ length: 5000 }, (_, id) => line(id)).join('')),
    '/lines/open': keepOpen,
    '/lines-closed': () => Promise.race([closed.then(() => true), setTimeout(15_000, false, { ref: false })]),
    '/lines/cut': keepOpen,
    '/lines-cut': () => Boolean(open.destroy()),
  };
}

function failures() {
  const raw = (head, body) => (_, response) =>
    void response.socket.end(
      Buffer.concat([Buffer.from(`HTTP/1.1 ${head}\r\nconnection: close\r\n\r\n`), body]),
    );
  const compressed = gzipSync(Array.from({ length: 5000 }, (_, n) => n * n).join());
  let attempts = 0;
  return {
    '/french': raw('404 Non trouvé\r\ncontent-length: 0', Buffer.alloc(0)),
    '/flaky': (request, response) => (attempts++ > 0 ? echo(request) : answer(503)(request, response)),
    '/silent': () => undefined,
    '/dropped': (_, response) => void response.destroy(),
    '/half/open': (_, response) => void response.write('half'),
    '/half/cut': raw('200 OK\r\ncontent-length: 8', Buffer.from('half')),
    '/half/gzip': raw('200 OK\r\ncontent-encoding: gzip', compressed.subarray(0, compressed.length / 2)),
  };
}

export const routes = (state) => ({
  ...fabrics(state),
  ...streams(),
  ...failures(),
  '/echo': echo,
  '/large': answer(200, {}, '{"id":9007199254740993}'),
  '/cyrillic': answer(
    200,
    { 'content-type': 'text/plain; charset=windows-1251' },
    Buffer.of(0xeb, 0xb8, 0xed),
  ),
  '/bytes': answer(200, { 'content-length': 4 }, Buffer.of(0, 255, 10, 128)),
  '/moved': answer(307, { location: '/echo' }),
  '/elsewhere': (...args) => answer(302, { location: `${state.otherUrl}/echo` })(...args),
  '/sign-in': answer(302, { location: '/echo', 'set-cookie': ['a=1', 'b=2'] }),
  '/token': () => ({ access_token: 'new', token_type: 'Bearer' }),
  '/private': (request, response) =>
    request.headers.authorization === 'Bearer new' ? echo(request) : answer(401)(request, response),

  '/': answer(
    200,
    { 'content-type': 'text/html' },
    '<!doctype html><script type="module" src="/page.js"></script>',
  ),
  '/page.js': (...args) => answer(200, { 'content-type': 'text/javascript' }, state.script)(...args),
  '/results': ({ body }) => state.report(JSON.parse(body)) ?? true,
});
