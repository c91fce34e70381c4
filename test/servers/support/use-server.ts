import { createClient, type ClientOptions } from 'kyrie';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import type { App } from './apps.js';
import { startServer, type Server } from './start-server.js';

export interface TestServer extends Server {
  /** A client that may write. */
  client(options?: ClientOptions): ReturnType<typeof createClient>;
}

/**
 * Runs an app for the tests of the current file or `describe`, each of which starts with no books.
 * The result has its members only inside hooks and tests.
 */
export function useServer(app: App): TestServer {
  const server = {
    app,
    client: (options) => createClient({ baseUrl: server.baseUrl, headers: app.headers, ...options }),
  } as TestServer;
  let started: Server | undefined;

  beforeAll(async () => {
    started = await startServer(app);
    Object.assign(server, started);
  });
  beforeEach(({ onTestFailed }) => {
    server.database.clear();
    const start = server.output().length;
    onTestFailed(() => console.error(server.output().slice(start).slice(-3000)));
  });
  afterAll(() => started?.stop());
  return server;
}
