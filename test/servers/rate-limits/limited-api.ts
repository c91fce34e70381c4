import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { rateLimit, type Options } from 'express-rate-limit';

/** An Express app behind express-rate-limit, which counts what it accepts and what it refuses. */
export async function startLimitedApi(options: Partial<Options>) {
  const counts = { accepted: 0, refused: 0 };
  const limiter = rateLimit({
    ...options,
    handler(_, response) {
      counts.refused++;
      response.sendStatus(429);
    },
  });
  const server = express()
    .use(limiter, (_, response) => void response.json({ number: ++counts.accepted }))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    counts,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
