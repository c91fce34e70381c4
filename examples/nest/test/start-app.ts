import type { TestContext } from 'node:test';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { Test } from '@nestjs/testing';
import { AppModule } from '../src/app.module.js';
import { startFakeApis } from '../src/fake-apis.js';
import { publishDocument } from '../src/publish-document.js';
import { Settings } from '../src/settings.js';

/** Starts the application and the APIs that it calls, until the test ends. */
export async function startApp(
  t: TestContext,
  adapter: AbstractHttpAdapter = new ExpressAdapter(),
  prefix = '',
) {
  const apis = await startFakeApis();
  const logs: unknown[] = [];
  const record = (entry: unknown) => logs.push(entry);
  const module = await Test.createTestingModule({ imports: [AppModule] })
    .overrideProvider(Settings)
    .useValue(apis.settings)
    .compile();
  const app = module.createNestApplication(adapter, { logger: { log: record, warn: record, error: record } });
  t.after(() => app.close().finally(() => apis.server.close()));
  publishDocument(app);
  await app.setGlobalPrefix(prefix).listen(0, '127.0.0.1');
  const url = await app.getUrl();

  async function call(path: string, headers: Record<string, string> = {}, body?: object) {
    const response = await fetch(url + path, {
      headers: { ...headers, ...(body && { 'content-type': 'application/json' }) },
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
    });
    return { status: response.status, body: await response.json() };
  }

  return { app, url, apis, logs, call };
}
