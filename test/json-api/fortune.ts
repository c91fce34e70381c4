import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { createClient } from 'kyrie';
import { listen } from '../support/server.js';

type Row = Record<string, unknown>;

// These packages have no types, so these are the parts that the tests use.
interface Store {
  find(type: string, ids?: unknown[]): Promise<{ payload: { records: Row[] } }>;
  create(type: string, rows: Row[]): Promise<unknown>;
  update(type: string, update: Row): Promise<unknown>;
}
interface Fortune {
  (types: object, options: object): Store;
  errors: { UnprocessableError: new (message: string) => Error };
}
type Listener = (request: IncomingMessage, response: ServerResponse) => Promise<unknown>;

const require = createRequire(import.meta.url);
const fortune = require('fortune') as Fortune;
const fortuneHttp = require('fortune-http') as (store: Store, options: object) => Listener;

// A function, because fortune changes the definitions that it is given.
const types = () => ({
  person: { fullName: String, articles: [['article'], 'author'] },
  article: {
    title: String,
    publishedAt: Date,
    keywords: [String],
    origin: Object,
    author: ['person', 'articles'],
    tags: [['tag'], 'articles'],
    comments: [['comment'], 'article'],
  },
  comment: { body: String, article: ['article', 'comments'], author: 'person' },
  tag: { label: String, articles: [['article'], 'tags'] },
});

function refuse(pointer: string, message: string): never {
  throw Object.assign(new fortune.errors.UnprocessableError(message), { source: { pointer } });
}

function checkArticle(context: { request: { method: string } }, record: Row, update?: { replace?: Row }) {
  const fields = update ? (update.replace ?? {}) : record;
  if (context.request.method === 'delete') return null;
  // fortune reads an empty text as null.
  if (fields.title === null) refuse('/data/attributes/title', 'must not be blank');
  if (Number(fields.publishedAt) < 0) refuse('/data/attributes/published-at', 'is too early');
  if ((fields.tags as unknown[] | undefined)?.[2])
    refuse('/data/relationships/tags/data/2', 'are at most two');
  if (fields.title === 'spam') refuse('/data', 'looks like spam');
  // An update that the server changes is answered with the resource, and any other with 204.
  if (typeof fields.title === 'string') fields.title = fields.title.trim();
  return update ?? record;
}

/** A fortune server with two people, three articles, two comments and three tags. */
export async function startFortune() {
  const store = fortune(types(), { hooks: { article: [checkArticle] } });
  await store.create('person', [
    { id: 1, fullName: 'Ann' },
    { id: 2, fullName: 'Ben' },
  ]);
  await store.create(
    'tag',
    ['wool', 'silk', 'flax'].map((label, index) => ({ id: index + 1, label })),
  );
  await store.create('article', [
    { id: 1, title: 'Loden', publishedAt: new Date('2030-01-15T09:30:00Z'), author: 1, tags: [1] },
    { id: 2, title: 'Tweed', publishedAt: new Date('2030-02-15T09:30:00Z'), author: 1, tags: [1, 2] },
    { id: 3, title: 'Satin', publishedAt: new Date('2030-03-15T09:30:00Z'), author: 2 },
  ]);
  await store.create('comment', [
    { id: 1, body: 'Warm', article: 1, author: 2 },
    { id: 2, body: 'Thanks', article: 1, author: 1 },
  ]);
  const listener = fortuneHttp(store, { serializers: [[require('fortune-json-api')]] });
  // The listener rejects after it has answered with an error.
  const port = await listen(
    createServer((request, response) => void listener(request, response).catch(() => 0)),
  );
  const lines: string[] = [];
  const client = createClient({
    baseUrl: `http://127.0.0.1:${port}`,
    middleware: [
      async (request, next) => {
        const { pathname, search } = new URL(request.url);
        const body = await request.clone().text();
        lines.push(`${request.method} ${decodeURIComponent(pathname + search)} ${body}`.trim());
        return next(request);
      },
    ],
  });
  /** A row as the server holds it, read without HTTP. */
  const stored = async (type: string, id: string) =>
    (await store.find(type, [Number(id) || id])).payload.records[0];
  return { client, lines, store, stored };
}
