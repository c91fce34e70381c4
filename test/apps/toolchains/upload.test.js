import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createSecureServer } from 'node:http2';
import { createServer as createHttpsServer } from 'node:https';
import { after, test } from 'node:test';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { createAuthority } from '../../../examples/mutual-tls/certificates.ts';
import { launchOptions } from '../support/chromium.js';

const browser = await chromium.launch(launchOptions());
after(() => browser.close());

const identity = await (await createAuthority('Test CA')).issue('127.0.0.1');
const { outputFiles } = await build({
  stdin: { contents: "export { createClient } from 'kyrie';", resolveDir: import.meta.dirname },
  ...{ bundle: true, format: 'esm', platform: 'browser', write: false },
});

async function upload([path, size]) {
  const { createClient } = await import('/kyrie.js');
  let reported = 0;
  const onUploadProgress = ({ transferredBytes }) => (reported = transferredBytes);
  const call = createClient().post(path, { body: new Blob([new Uint8Array(size)]), onUploadProgress });
  const outcome = await call.then(({ status }) => status).catch(({ name }) => name);
  return { outcome, reported };
}

for (const [name, scheme, create, hasProgress] of [
  ['plain HTTP', 'http', () => createServer(), false],
  ['HTTP/1.1 over TLS', 'https', () => createHttpsServer(identity), false],
  ['HTTP/2', 'https', () => createSecureServer(identity), true],
]) {
  test(`an upload with onUploadProgress is sent once over ${name}`, async (t) => {
    const received = [];
    const server = create().on('request', async (request, response) => {
      if (request.method === 'GET') {
        const isScript = request.url === '/kyrie.js';
        response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
        return response.end(isScript ? outputFiles[0].text : '<!doctype html>');
      }
      received.push(Buffer.concat(await request.toArray()).length);
      if (request.url !== '/cut') return response.end();
      // Cut after the headers, or Chromium itself would try again on a new connection.
      response.writeHead(200, { 'content-length': 9 }).write('a', () => response.destroy(new Error('cut')));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    // The certificate is this test's own.
    const page = await browser.newPage({ ignoreHTTPSErrors: true });
    t.after(() => page.close().finally(() => server.close()));
    await page.goto(`${scheme}://127.0.0.1:${server.address().port}/`);

    for (const size of [5, 3_000_000]) {
      const reported = hasProgress ? size : 0;
      assert.deepEqual(await page.evaluate(upload, ['/', size]), { outcome: 200, reported });
      assert.deepEqual(await page.evaluate(upload, ['/cut', size]), { outcome: 'NetworkError', reported });
      assert.deepEqual(received.splice(0), [size, size]);
    }
  });
}
