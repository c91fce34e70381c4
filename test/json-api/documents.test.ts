// What other servers send, and fortune doesn't.
import {
  Crud,
  DecodeError,
  DefinitionError,
  mergeWire,
  Model,
  Patch,
  Read,
  Resource,
  Write,
  type One,
} from 'kyrie';
import { jsonApi, readDocument, type JsonApiQuery } from 'kyrie/json-api';
import { watchDrift } from 'kyrie/testing';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { range } from '../support/pages.js';
import { reply } from '../support/server.js';
import { Article, magazine, Person, Tag } from './models.js';

const mediaType = 'application/vnd.api+json';
const article = (more: object = {}) => ({ type: 'articles', id: '1', ...more });
const linkTo = (type: string, id: unknown) => ({ data: { type, id } });

test('the media type is asked for, and labels only a body', async () => {
  const { client, requests } = await api({ data: article() }, reply(204));
  const found = await Article.using(client).find({ id: 1 });
  await found.update({ title: 'Felt' });
  await found.destroy();
  expect(requests.map(({ headers }) => [headers.accept, headers['content-type']])).toEqual([
    [mediaType, undefined],
    [mediaType, mediaType],
    [mediaType, undefined],
  ]);
});

test('a write names what its answer includes, and an answer with only meta acknowledges it', async () => {
  const included = [{ type: 'people', id: '7', attributes: { 'full-name': 'Ann' } }];
  const created = reply(201, { data: article({ relationships: { author: linkTo('people', 7) } }), included });
  const { client, requests } = await api(created, { meta: { took: 3 } });
  const felt = new (Article.using(client))({ title: 'Felt' });
  await felt.save({ include: ['author'] });
  expect([requests[0]?.url, requests[0]?.text.includes('include'), felt.author?.fullName]).toEqual([
    '/articles?include=author',
    false,
    'Ann',
  ]);
  expect([await felt.update({ title: 'Lace' }), felt.isDirty]).toEqual([true, false]);
});

test('a relationship may hold several types, and a list too', async () => {
  @Resource(jsonApi('likes', { relationships: ['subject'] }))
  class Like extends Crud<Like>('/likes') {
    @Read() readonly id!: string;
    @Write({ type: (wire: { type: string }) => (wire.type === 'people' ? Person : Tag) }) subject?:
      Person | Tag | null;
  }
  const like = (id: string, type: string) => ({
    type: 'likes',
    id,
    relationships: { subject: linkTo(type, '6') },
  });
  const { client, lines } = await api({ data: [like('1', 'people'), like('2', 'tags')] }, reply(204));
  const [first, second] = await Like.using(client).all().toArray();
  expect([first?.subject?.constructor, second?.subject?.constructor]).toEqual([Person, Tag]);
  await first?.update({ subject: second?.subject });
  await second?.update({ subject: null });
  await new (Like.using(client))({ subject: null }).save();
  expect(
    lines()
      .slice(1)
      .map((line) => /"relationships":(.*)}}$/.exec(line)?.[1]),
  ).toEqual([
    '{"subject":{"data":{"type":"tags","id":"6"}}}',
    '{"subject":{"data":null}}',
    '{"subject":{"data":null}}',
  ]);
});

test('meta and links are attributes too, and attributes may be named like the parameters', async () => {
  @Resource(jsonApi('views'))
  class View extends Crud<View, JsonApiQuery>('/views', { update: 'PUT' }) {
    @Read({ type: () => Number }) readonly id!: number;
    @Write() sort?: string;
    @Write() meta?: string;
    @Write({ key: '$meta' }) notes?: object;
    @Read({ key: ['$documentMeta', 'took'] }) readonly took?: number;
    @Read({ key: ['$relationships', 'rows', 'links', 'related'] }) readonly rowsUrl?: string;
  }
  const attributes = { sort: 'a', meta: 'b' };
  const data = { type: 'views', id: '1', attributes, meta: { rev: 1 } };
  const rows = { links: { related: '/rows' } };
  const { client, requests } = await api(
    { data: { ...data, relationships: { rows } }, meta: { took: 3 } },
    reply(204),
  );
  const view = await View.using(client).find({ id: 1, sort: ['x'] });
  expect(view.toJSON()).toEqual({
    id: 1,
    sort: 'a',
    meta: 'b',
    notes: { rev: 1 },
    took: 3,
    rowsUrl: '/rows',
  });
  await view.save();
  expect([requests[1]?.url, JSON.parse(requests[1]!.text)]).toEqual(['/views/1', { data }]);
});

test('a static update takes its id from the path', async () => {
  @Resource(jsonApi('notes'))
  class Note extends Model<Note> {
    @Read() readonly id!: string;
    @Write({ type: () => Person }) author?: Person | null;
    @Patch('/notes/:id') static change: One<Note, { id: number; author: null }>;
  }
  const { client, lines } = await api({ data: { type: 'notes', id: '4' } });
  await Note.using(client).change({ id: 4, author: null });
  expect(lines()).toEqual([
    'PATCH /notes/4 {"data":{"type":"notes","id":"4","relationships":{"author":{"data":null}}}}',
  ]);
});

test('decimals keep their digits', async () => {
  @Resource(jsonApi('bills'))
  class Bill extends Crud<Bill>('/bills', { update: 'PUT' }) {
    @Read() readonly id!: string;
    @Write() sum!: number;
  }
  const text = '{"data":{"type":"bills","id":"1","attributes":{"sum":90071992547409.93}}}';
  const { client, requests } = await api(text, reply(204));
  await (await Bill.using(client).find({ id: 1 })).save();
  expect(requests[1]?.text).toBe(text);
});

test.each([
  ['a long chain', 3000, (index: number) => [index + 1]],
  ['records that all hold one another', 40, () => range(0, 40)],
])('%s is read, reloaded and saved', async (_, count, linksOf) => {
  @Resource(jsonApi('nodes'))
  class Node extends Crud<Node>('/nodes') {
    @Read() readonly id!: string;
    @Write() name?: string;
    @Write({ type: () => [Node] }) links?: Node[];
  }
  const [data, ...included] = range(0, count).map((index) => ({
    type: 'nodes',
    id: String(index),
    attributes: { name: `n${index}` },
    relationships: { links: { data: linksOf(index).map((id) => ({ type: 'nodes', id: String(id) })) } },
  }));
  const document = { data, included };
  const { client, requests } = await api(
    // On a busy machine, an idle connection may time out while the records are built.
    ...[document, document, document, { data: [data], included }].map((body) =>
      reply(200, body, { connection: 'close' }),
    ),
  );
  const Nodes = Node.using(watchDrift(client).client);
  const root = await Nodes.find({ id: 0 });
  await root.reload();
  await root.update({ links: root.links?.slice(1) });
  expect([requests[2]!.text.length < 2000, root.links?.at(-1)?.name]).toEqual([
    true,
    `n${linksOf(0).at(-1)}`,
  ]);
  expect(await Nodes.all().toArray()).toHaveLength(1);
  expect(Node.fromWire(readDocument(document)).name).toBe('n0');
});

test.each([
  [{ id: '1', title: 'Felt' }, /expected data, but found nothing/],
  [{ data: null }, /expected one Article, but found null/],
  [{ data: { id: '1' } }, /"data" should be a JSON:API resource with a type and an id/],
  [{ data: article({ relationships: { author: { data: '7' } } }) }, /the relationship "author" should be/],
])('a document that is none is refused with the reason: %j', async (document, message) => {
  const { client } = await api(document);
  await expect(Article.using(client).find({ id: 1 })).rejects.toThrow(DecodeError);
  await expect(Article.using(client).find({ id: 1 })).rejects.toThrow(message);
});

test('no key of a document reaches a prototype', async () => {
  const { client } = await api(
    '{"data":{"type":"articles","id":"1","attributes":{"__proto__":{"title":"x"},"id":"2"}}}',
  );
  expect((await Article.using(client).find({ id: 1 })).toJSON()).toEqual({ id: '1' });
});

test('a pushed document is read into records', () => {
  const felt = Article.fromWire(readDocument({ data: article({ attributes: { title: 'Felt' } }) }));
  const included = [{ type: 'people', id: '7', relationships: { articles: { data: [article()] } } }];
  mergeWire(
    felt,
    readDocument({ data: article({ relationships: { author: linkTo('people', '7') } }), included }),
  );
  expect([felt.title, felt.author?.articles?.[0] === felt]).toEqual(['Felt', true]);
});

test("a relationship without a type is named, and the class's own hooks still run", async () => {
  const loaded: unknown[] = [];
  @Resource(jsonApi('articles', { hooks: { afterLoad: (record) => void loaded.push(record) } }))
  class Untyped extends Crud<Untyped>('/articles') {
    @Read() readonly id!: string;
    @Write() author?: object;
  }
  const { client } = await api(
    { data: article({ attributes: { author: { type: 'people', id: '7' } } }) },
    { data: article({ relationships: { author: linkTo('people', '7') } }) },
  );
  expect([await Untyped.using(client).find({ id: 1 })]).toEqual(loaded);
  await expect(Untyped.using(client).find({ id: 1 })).rejects.toThrow(
    /Untyped\.author is a relationship.*needs a type/,
  );
});

test('a type is required', () => {
  expect(() => jsonApi({} as never)).toThrow(DefinitionError);
});

test("watchDrift reports a class's fields, and not JSON:API's own", async () => {
  const drift = watchDrift((await magazine()).client);
  await Article.using(drift.client).find({ id: 1, include: 'tags' });
  expect(drift.report()).toEqual([{ resource: 'Tag', field: 'articles', kind: 'undeclared' }]);
});
