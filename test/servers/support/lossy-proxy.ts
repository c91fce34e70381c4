import { createServer, request } from 'node:http';
import { listen } from '../../support/server.js';
import type { Server } from './start-server.js';

/** The request never reaches the server; or it does, and none or half of the answer comes back. */
export const losses = ['request', 'answer', 'half of the answer'] as const;
export type Loss = (typeof losses)[number];

/** A proxy to a server, for the current test. `lose` says what happens to the next request. */
export async function lossyProxy(server: Server) {
  let next: Loss | undefined;
  const proxy = createServer((incoming, outgoing) => {
    const loss = next;
    if (loss === 'request') next = undefined;
    if (loss === 'request') return void outgoing.destroy();
    const { method, headers, url = '' } = incoming;
    const forwarded = request(server.origin + url, { method, headers, agent: false }, (answer) => {
      // By the end of its answer, the server has committed the write.
      void answer.toArray().then((chunks: Buffer[]) => {
        const body = Buffer.concat(chunks);
        // A redirect is not yet the answer.
        if (answer.statusCode === 307) return void outgoing.writeHead(307, answer.headers).end(body);
        next = undefined;
        if (loss && (loss === 'answer' || body.length === 0)) return void outgoing.destroy();
        outgoing.writeHead(answer.statusCode!, answer.headers);
        if (loss) outgoing.write(body.subarray(0, body.length / 2), () => outgoing.destroy());
        else outgoing.end(body);
      });
    });
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  });
  return {
    baseUrl: `http://127.0.0.1:${await listen(proxy)}${server.app.basePath}`,
    lose: (loss: Loss | undefined) => {
      next = loss;
    },
  };
}
