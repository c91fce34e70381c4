import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import jsonServer from 'json-server';
import { problemsWith, someFabrics } from './fabrics.js';

const etagOf = ({ version }) => `"${version}"`;

function requireToken(request, response, next) {
  if (request.get('authorization') === 'Bearer demo') next();
  else response.status(401).json({ message: 'Sign in first' });
}

/** Refuses a write that is invalid, or that is based on an old version of its fabric. */
function checkingWrites(database) {
  return (request, response, next) => {
    const fabrics = database.get('fabrics').value();
    const stored = fabrics.find(({ id }) => String(id) === request.params.id);
    if (request.method === 'GET' || (request.params.id && !stored)) return next();
    const basedOn = request.get('if-match');
    if (stored && basedOn && basedOn !== etagOf(stored)) {
      return response.status(412).json({ message: 'The fabric has changed' });
    }
    if (request.method === 'DELETE') return next();
    const errors = problemsWith({ ...stored, ...request.body }, fabrics);
    if (Object.keys(errors).length > 0) return response.status(422).json({ errors });
    Object.assign(request.body, {
      updated_at: new Date().toISOString(),
      version: (stored?.version ?? 0) + 1,
    });
    next();
  };
}

/** Serves the built page, and json-server under /api with its data in memory. `delay` slows the API down. */
export async function startServer(port, delay = 0) {
  const router = jsonServer.router({ fabrics: someFabrics() });
  router.render = (request, response) => {
    const { data } = response.locals;
    if (data.version) response.set('ETag', etagOf(data));
    response.json(data);
  };
  const page = fileURLToPath(new URL('../dist/browser', import.meta.url));
  const server = jsonServer
    .create()
    .use(jsonServer.defaults({ static: page, logger: false, noCors: true, bodyParser: true }))
    .use('/api', (request, response, next) => setTimeout(next, delay), requireToken)
    .use('/api/fabrics/:id?', checkingWrites(router.db))
    .use('/api', router)
    .use((request, response) => response.sendFile('index.html', { root: page }))
    .listen(port, '127.0.0.1');
  await once(server, 'listening');
  return { server, database: router.db, url: `http://127.0.0.1:${server.address().port}` };
}
