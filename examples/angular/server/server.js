import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import jsonServer from 'json-server';
import { problemsWith, someFabrics } from './fabrics.js';

function requireToken(request, response, next) {
  if (request.get('authorization') === 'Bearer demo') next();
  else response.status(401).json({ message: 'Sign in first' });
}

function validating(database) {
  return (request, response, next) => {
    if (!['POST', 'PUT', 'PATCH'].includes(request.method)) return next();
    const fabrics = database.get('fabrics').value();
    const stored = fabrics.find(({ id }) => String(id) === request.params.id);
    if (request.params.id && !stored) return next();
    const errors = problemsWith({ ...stored, ...request.body }, fabrics);
    if (Object.keys(errors).length > 0) return response.status(422).json({ errors });
    request.body.updated_at = new Date().toISOString();
    next();
  };
}

/** Serves the built page, and json-server under /api with its data in memory. */
export async function startServer(port) {
  const router = jsonServer.router({ fabrics: someFabrics() });
  const page = fileURLToPath(new URL('../dist/browser', import.meta.url));
  const server = jsonServer
    .create()
    .use(jsonServer.defaults({ static: page, logger: false, noCors: true, bodyParser: true }))
    .use('/api', requireToken)
    .use('/api/fabrics/:id?', validating(router.db))
    .use('/api', router)
    .listen(port, '127.0.0.1');
  await once(server, 'listening');
  return { server, database: router.db, url: `http://127.0.0.1:${server.address().port}` };
}
