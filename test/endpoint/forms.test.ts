import { Get, Model, ParamError, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, ClientOptions, EndpointOptions, One, ResourceOptions } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { partsOf } from '../support/parts.js';
import { failure, reply } from '../support/server.js';

type Options = Pick<EndpointOptions, 'format' | 'paramOptions'>;

async function docs(
  resource: ResourceOptions,
  options: Options = {},
  clientOptions: ClientOptions = {},
  firstAnswer = reply(204),
) {
  const { clientWith, requests } = await api(firstAnswer, reply(204));
  @Resource({ client: clientWith(clientOptions), ...resource })
  class Doc extends Model<Doc> {
    @Read() readonly id!: number;
    @Write() file?: Blob | Uint8Array;
    @Write() tags?: string[];
    @Write() meta?: unknown;
    @Write() lines?: object[];
    @Post('/docs', { ...options, returns: 'void' }) static create: One<void, object>;
    @Post('/docs', options) create!: Action;
    @Patch('/docs/:id', options) save!: Action<{ meta?: unknown }>;
    @Post('/docs/:id', options) replace!: Action;
  }
  const parts = () => partsOf(requests.at(-1)!).filter((part) => !part.endsWith('octet-stream)'));
  return { Doc, requests, parts, form: () => decodeURIComponent(requests.at(-1)!.text) };
}

const file = new Blob(['x']);
const json = ' (application/json)';

describe('fileParts', () => {
  test.each<[ResourceOptions['fileParts'], string[]]>([
    [undefined, ['tags[]=a', 'meta[v]=2', 'lines[][text]=A', 'lines[][marks][]=1']],
    ['indices', ['tags[]=a', 'meta[v]=2', 'lines[0][text]=A', 'lines[0][marks][]=1']],
    ['django', ['tags=a', 'meta={"v":2}', 'meta.v=2', 'lines[0]text=A', 'lines[0]marks[0]=1']],
    ['json', ['tags[]=a', `meta={"v":2}${json}`, `lines=[{"text":"A","marks":[1]}]${json}`]],
  ])('%s', async (fileParts, expected) => {
    const { Doc, parts, requests } = await docs({ fileParts }, {}, { arrayFormat: 'brackets' });
    const values = { tags: ['a'], meta: { v: 2 }, lines: [{ text: 'A', marks: [1] }] };

    await new Doc({ file, ...values }).save();
    expect(parts()).toEqual(expected);

    await new Doc(values).save();
    expect(JSON.parse(requests[1]!.text)).toEqual(values);
  });

  test.each<[ResourceOptions['fileParts'], string[]]>([
    ['json', ['lines[0][scan]=x (blob, application/octet-stream)', `lines[0][size]={"w":1}${json}`]],
    [
      'django',
      ['lines[0]scan=x (blob, application/octet-stream)', 'lines[0]size={"w":1}', 'lines[0]size.w=1'],
    ],
  ])('%s keeps a file inside a row', async (fileParts, expected) => {
    const { Doc, requests } = await docs({ fileParts });
    await new Doc({ lines: [{ scan: file, size: { w: 1 } }] }).save();
    expect(partsOf(requests[0]!)).toEqual(expected);
  });

  test('an unknown value is refused', async () => {
    await expect(docs({ fileParts: 'brackets' as never })).rejects.toThrow(
      /fileParts.*json, indices, django/,
    );
  });

  test('makes bytes a file, which is saved once', async () => {
    const { Doc, requests } = await docs({ fileParts: 'json' });
    const doc = Doc.fromWire({ id: 1 });
    await doc.update({ file: Buffer.alloc(20_000, 'x') });
    expect(partsOf(requests[0]!)).toEqual([`file=${'x'.repeat(20_000)} (blob, application/octet-stream)`]);
    expect(doc.isDirty).toBe(false);
  });
});

describe('paramOptions', () => {
  test("'json' is one text for an attribute and for a parameter, and only a parameter is text in JSON", async () => {
    const { Doc, parts, requests } = await docs({}, { paramOptions: { meta: { style: 'json' } } });
    await Doc.fromWire({ id: 1 }).update({ file, meta: { v: 2 } });
    expect(parts()).toEqual(['meta={"v":2}']);
    await Doc.fromWire({ id: 1 })
      .assign({ file })
      .save({ meta: { v: 3 } });
    expect(parts()).toEqual(['meta={"v":3}']);
    await Doc.fromWire({ id: 1 }).update({ meta: { v: 4 } });
    expect(requests[2]!.text).toBe('{"meta":{"v":4}}');
  });

  test('a style reaches into a wrapped body', async () => {
    const paramOptions = { meta: { style: 'json' }, tags: { style: 'comma' } } as const;
    const { Doc, form } = await docs({ wrap: 'doc' }, { format: 'form', paramOptions });
    await new Doc({ tags: ['a', 'b'], meta: {} }).save();
    expect(form()).toBe('doc[tags]=a,b&doc[meta]={}');
  });

  test.each([undefined, 'json'] as const)('contentType labels a part, with the style %s', async (style) => {
    const paramOptions = {
      meta: { style, contentType: 'application/ld+json' },
      file: { contentType: 'image/png' },
    };
    const { Doc, parts } = await docs({}, { paramOptions });
    const expected = ['file=x (blob, image/png)', 'meta="a" (application/ld+json)'];

    await new Doc({ file, meta: 'a' }).save();
    expect(parts()).toEqual(expected);
    await Doc.create({ file, meta: 'a' });
    expect(parts()).toEqual(expected);
    await new Doc({ file: new Blob(['x'], { type: 'image/gif' }) }).save();
    expect(parts()).toEqual(['file=x (blob, image/gif)']);
  });
});

test('a decimal keeps its digits in a form', async () => {
  const { clientWith, requests } = await api('{"id":1,"price":90071992547409.93,"rates":[0.10]}');
  @Resource({ client: clientWith({}) })
  class Account extends Model<Account> {
    @Read() readonly id!: number;
    @Write() price!: number;
    @Write() rates!: number[];
    @Get('/accounts/1') static find: One<Account>;
    @Post('/accounts/:id', { format: 'form' }) save!: Action;
  }
  await (await Account.find()).save();
  expect(requests[1]!.text).toBe('price=90071992547409.93&rates=0.10');
});

describe('empty lists and objects', () => {
  const full = { id: 1, tags: ['a'], meta: { v: 1 }, lines: [{ id: 5, marks: [1] }] };

  test('a creation leaves them out, at any depth', async () => {
    const { Doc, form } = await docs({}, { format: 'form' });
    const values = { tags: [], meta: { none: {}, v: 1 }, lines: [{ text: 'A', marks: [] }] };
    await new Doc(values).save();
    expect(form()).toBe('meta[v]=1&lines[0][text]=A');
    await Doc.create(values);
    expect(form()).toBe('meta[v]=1&lines[0][text]=A');
  });

  test('an update sends an empty value for each that was emptied', async () => {
    const { Doc, form } = await docs({}, { format: 'form' });
    await Doc.fromWire(full).update({
      tags: [],
      meta: {},
      lines: [
        { text: 'A', marks: [] },
        { id: 5, marks: [] },
      ],
    });
    expect(form()).toBe('tags=&meta=&lines[0][text]=A&lines[1][id]=5&lines[1][marks]=');
  });

  test('a row whose id has another name is emptied too', async () => {
    const { Doc, form } = await docs({}, { format: 'form' });
    await Doc.fromWire({ id: 1, lines: [{ pk: 5, marks: [1] }] }).update({ lines: [{ pk: 5, marks: [] }] });
    expect(form()).toBe('lines[0][pk]=5&lines[0][marks]=');
  });

  test("an update that doesn't know what the server has sends them", async () => {
    const { Doc, form } = await docs({}, { format: 'form' });
    await new Doc({ id: 1 }).update({ tags: [], meta: {} });
    expect(form()).toBe('tags=&meta=');
  });

  test('an update sends them after a lost answer, which may have filled them', async () => {
    const { Doc, form } = await docs({}, { format: 'form' }, {}, reply(503));
    const doc = Doc.fromWire({ id: 1, tags: [] });
    await failure(doc.update({ tags: ['a'] }));
    await doc.update({ tags: [] });
    expect(form()).toBe('tags=');
  });

  test('an update of every attribute leaves out those that the server has empty', async () => {
    const { Doc, parts } = await docs({ fileParts: 'json', wrap: 'doc' });
    await Doc.fromWire({ id: 1, tags: [], lines: [] }).assign({ file }).replace();
    expect(parts()).toEqual([]);
  });

  test('JSON text can be emptied', async () => {
    const { Doc, parts } = await docs({ fileParts: 'json' });
    await Doc.fromWire(full).update({ file, meta: {}, lines: [] });
    expect(parts()).toEqual([`meta={}${json}`, `lines=[]${json}`]);
    await Doc.fromWire(full).update({ file, meta: null });
    expect(parts()).toEqual([`meta=null${json}`]);
    await Doc.fromWire({ id: 1, meta: null }).assign({ file }).replace();
    expect(parts()).toEqual([]);
  });

  test.each<[ResourceOptions, ClientOptions]>([
    [{ fileParts: 'json' }, {}],
    [{ fileParts: 'django' }, {}],
    [{}, { arrayFormat: 'brackets' }],
  ])(
    "with %o and %o, a list can't be emptied beside a file until it has a style",
    async (resource, client) => {
      const { Doc, requests } = await docs(resource, {}, client);
      const doc = Doc.fromWire(full);

      const error = await failure(doc.update({ file, tags: [] }));

      expect(error).toBeInstanceOf(ParamError);
      expect(error.message).toMatch(/"tags" can't be emptied.*paramOptions/);
      expect([requests, doc.isDirty]).toEqual([[], true]);

      const styled = await docs(resource, { paramOptions: { tags: { style: 'repeat' } } }, client);
      await styled.Doc.fromWire(full).update({ file, tags: [] });
      expect(styled.parts()).toEqual(['tags=']);
    },
  );
});
