import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from 'kyrie';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { settingsOf } from '../../src/client/create-client.js';
import { kyrie } from '../scaffold/workspace.js';
import type { BookClass, BookClasses } from './suite/book-classes.js';
import { bookSuite } from './suite/index.js';
import { django, fastapi, nest, type App } from './support/apps.js';
import { useServer } from './support/use-server.js';

const usualFilters: BookClasses['filters'] = {
  ids: (ids) => ({ ids }),
  publishedAfter: (publishedAfter) => ({ publishedAfter }),
};

const djangoFilters: BookClasses['filters'] = {
  ids: (idIn) => ({ idIn }),
  publishedAfter: (publishedOnGt) => ({ publishedOnGt }),
};

/** Runs `kyrie init` on the document that an app publishes, and edits nothing. */
function useGeneratedSdk(app: App, filters: BookClasses['filters']) {
  const server = useServer(app);
  const scratch = join(import.meta.dirname, '..', '..', '.scratch');
  let folder: string;
  let Book: { using(client: Client): BookClass };

  beforeAll(async () => {
    mkdirSync(scratch, { recursive: true });
    folder = mkdtempSync(join(scratch, `${app.name}-`));
    const config = join(folder, 'kyrie.config.json');
    const { code, stderr } = await kyrie(
      'init',
      server.origin + app.openApiPath!,
      '--out',
      join(folder, 'sdk'),
      '--config',
      config,
    );
    expect(code, stderr).toBe(0);
    ({ Book } = (await import(join(folder, 'sdk', 'index.ts'))) as { Book: typeof Book });
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  // The document's paths hold the base path, which the suite's clients have in their base URL.
  const atOrigin = (client: Client) => client.extend({ baseUrl: settingsOf(client).baseUrl!.origin });
  const classes: BookClasses = { bind: (client) => Book.using(atOrigin(client)), filters };
  return { server, classes };
}

describe.each([
  { name: 'django', app: django, filters: djangoFilters },
  { name: 'fastapi', app: fastapi, filters: usualFilters },
  { name: 'nest', app: nest, filters: usualFilters },
])('$name, through the SDK that kyrie init writes', ({ app, filters }) => {
  const { server, classes } = useGeneratedSdk(app, filters);
  bookSuite(server, classes);

  test.runIf(app === django)('a file goes as multipart, with the rows and the JSON beside it', async () => {
    const fields = {
      title: 'Silk',
      topics: ['trade'],
      details: { a: 1 },
      chapters: [{ heading: 'Moths', pages: 10 }],
    };
    const cover = new File(['pixels'], 'silk.png');
    const book = new (classes.bind(server.client()))({ ...fields, ...{ cover } });

    expect([await book.save(), book.errors]).toEqual([true, {}]);
    expect(await book.update({ title: 'Raw silk' })).toBe(true);

    expect(server.database.book(book.id)).toMatchObject({
      ...fields,
      title: 'Raw silk',
      cover: { name: 'silk.png', bytes: Buffer.from('pixels') },
    });
  });
});
