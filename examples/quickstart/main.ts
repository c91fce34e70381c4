import { createClient, NotFoundError, type Middleware } from 'kyrie';
import { Fabric as UnboundFabric } from './fabric.js';
import { startServer } from './server.js';

const printRequest: Middleware = async (request, next) => {
  const { pathname, search } = new URL(request.url);
  const body = await request.clone().text();
  const response = await next(request);
  console.log(`    ${`${request.method} ${pathname}${search} ${body}`.trim()} → ${response.status}`);
  return response;
};

const server = await startServer();
const Fabric = UnboundFabric.using(createClient({ baseUrl: server.url, middleware: [printRequest] }));

try {
  console.log("const silk = new Fabric({ name: 'habotai', kind: 'silk', wovenOn }); await silk.save()");
  const silk = new Fabric({ name: 'habotai', kind: 'silk', wovenOn: new Date('2026-03-01') });
  await silk.save();

  console.log("silk.tags.push('soft'); silk.changes");
  silk.tags.push('soft');
  console.log('   ', silk.changes);

  console.log('await silk.save()');
  await silk.save();

  console.log("for await (const fabric of Fabric.ofKind({ kind: 'wool' })) console.log(fabric.name)");
  for await (const fabric of Fabric.ofKind({ kind: 'wool' })) console.log(`    ${fabric.name}`);

  console.log('await silk.destroy()');
  await silk.destroy();

  console.log('await Fabric.find({ id: silk.id })');
  await Fabric.find({ id: silk.id }).catch((error: unknown) => {
    if (!(error instanceof NotFoundError)) throw error;
    console.log(`    ${error.name}: ${error.message}`);
  });
} finally {
  server.stop();
}
