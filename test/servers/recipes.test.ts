import { request, type IncomingMessage } from 'node:http';
import { describe, expect, test } from 'vitest';
import { codeOf, runAsShown } from '../recipes/page.js';
import { reply, type Handler } from '../support/server.js';
import { insertEightBooks } from './suite/lists.js';
import { django, fastapi, rails } from './support/apps.js';
import { useServer, type TestServer } from './support/use-server.js';

/** Passes each request on with its Host header, so that the server's links lead back here. */
const forwardTo =
  ({ origin }: TestServer): Handler =>
  async ({ method, url, headers, bytes }) => {
    const answer = await new Promise<IncomingMessage>((resolve, reject) =>
      request(origin + url, { method, headers, agent: false }, resolve)
        .on('error', reject)
        .end(bytes),
    );
    return reply(
      answer.statusCode!,
      Buffer.concat(await answer.toArray()),
      answer.headers as Record<string, string>,
    );
  };

const runRecipe = (name: string, server: TestServer) =>
  runAsShown(codeOf('recipes.md', name), forwardTo(server));

describe('rails', () => {
  const server = useServer(rails);

  test('the recipe adds and removes a nested row', async () => {
    insertEightBooks(server);
    await runRecipe('Rails', server);
    expect(server.database.books().slice(8)).toMatchObject([{ title: 'Tweed', chapters: [] }]);
  });
});

describe('django', () => {
  const server = useServer(django);

  test('the recipe saves a decimal and a day after a refusal', async () => {
    insertEightBooks(server);
    server.database.query(`INSERT INTO library_author VALUES (1, 'Ann')`);
    server.database.update(8, { author_id: 1 });
    await runRecipe('Django REST framework', server);
    expect(server.database.book(8)).toMatchObject({
      title: 'Book 8',
      price: '9.90',
      publishedOn: '2031-02-01',
    });
  });
});

describe('fastapi', () => {
  const server = useServer(fastapi);

  test('the recipe saves a nested row and a timestamp', async () => {
    insertEightBooks(server);
    await runRecipe('FastAPI', server);
    expect(server.database.books().slice(8)).toMatchObject([
      { title: 'Looms', printedAt: '2030-01-15 08:30:00.000000', chapters: [{ heading: 'Warp' }] },
    ]);
  });
});
