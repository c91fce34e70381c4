import { expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import {
  crud,
  crudAt,
  file,
  gives,
  idInPath,
  instant,
  integer,
  list,
  object,
  openapi,
  parameter,
  ref,
  takes,
  text,
} from './documents.js';
import { sdkFor } from './workspace.js';

const map = { type: 'object', additionalProperties: text };
const orEmpty = (schema: object) => ({ anyOf: [schema, { type: 'string', enum: [''] }] });
const User = object({ id: integer, full_name: text });

test('a value that is given or edited under its own name is sent, or refused with the name to use', async () => {
  const Address = object({ post_code: text, checked_at: instant });
  const Thing = object({
    id: { ...integer, readOnly: true },
    name: { ...text, readOnly: true },
    metadata: map,
    owner: ref('User'),
    watchers: list(ref('User')),
    milestone: object({ id: integer, number: integer }),
    address: ref('Address'),
    prices: list(object({ cents: integer })),
  });
  const body = object(
    {
      name: text,
      metadata: orEmpty(map),
      owner: integer,
      watchers: list(integer),
      milestone: { ...integer, description: 'The `number` of the milestone.' },
      address: orEmpty(object({ post_code: text })),
      prices: map,
    },
    'name',
  );
  const paths = crud(ref('Thing'), body);
  Object.assign(paths['/things/{id}'].patch, takes({ ...body, required: [] }));
  const { run } = await sdkFor(openapi(paths, { Thing, User, Address }));
  const wire = {
    id: 1,
    metadata: { a: '1' },
    owner: { id: 5, full_name: 'Ann' },
    address: { post_code: '3011', checked_at: '2030-01-01T00:00:00Z' },
  };
  const { url, lines } = await serve(wire);

  const refusals = await run(
    `const thing = new api.Thing({ name: 'n', metadata: { a: '1' }, owner: { id: 5 }, watchers: [{ id: 6 }], milestone: { id: 900, number: 3 } });
    await thing.create();
    thing.metadata!.b = '2';
    await thing.save();
    await thing.update({ address: { ...thing.address, postCode: '3012' } });
    await thing.update({ metadataInput: '', ownerInput: 7 });
    await thing.save();
    const refusals = [];
    for (const edit of [{ prices: [{ cents: 1 }] }, { owner: { fullName: 'Ben' } }, { owner: { id: 5, fullName: 'Anna' } }, { address: { checkedAt: new Date(0) } }]) {
      refusals.push(await thing.update(edit).catch((error: Error) => error.name + ' ' + /Set \\w+/.exec(error.message)));
      thing.rollback();
    }
    return refusals`,
    url,
  );

  expect(lines()).toEqual([
    'POST /things {"name":"n","metadata":{"a":"1"},"owner":5,"watchers":[6],"milestone":3}',
    'PATCH /things/1 {"metadata":{"a":"1","b":"2"}}',
    'PATCH /things/1 {"address":{"post_code":"3012"}}',
    'PATCH /things/1 {"metadata":"","owner":7}',
  ]);
  expect(refusals).toEqual(
    ['prices', 'owner', 'owner', 'address'].map((name) => `ParamError Set ${name}Input`),
  );
});

test('a PUT sends back the id of a loaded object, and all that the document lacks', async () => {
  const fields = { name: text, due_on: { ...text, format: 'date' }, size: object({ width_cm: integer }) };
  const item = {
    ...idInPath,
    get: gives(ref('Thing')),
    put: { ...takes(object({ ...fields, owner: integer }, 'owner')), ...gives(ref('Thing')) },
  };
  const { run } = await sdkFor(
    openapi(
      { '/things/{id}': item },
      { Thing: object({ id: integer, ...fields, owner: ref('User') }), User },
    ),
  );
  const kept = { due_on: '2030-01-15T09:30:00+01:00', size: { width_cm: 1, depth_cm: 2 }, added_later: [1] };
  const { url, requests } = await serve(
    { id: 1, name: 'a', owner: { id: 5, full_name: 'Ann' }, ...kept },
    reply(204),
  );

  await run(
    `const thing = await api.Thing.find({ id: 1 });
    await thing.update({ name: 'b' });
    await thing.update({ ownerInput: 6 });
    await thing.update({ name: 'c' });
    await thing.update({ owner: { id: 7 } });
    await thing.update({ name: 'd' });`,
    url,
  );

  const bodies = requests.slice(1).map(({ text: body }) => JSON.parse(body) as { owner: number });
  expect(bodies[0]).toEqual({ name: 'b', owner: 5, ...kept });
  expect(bodies.map(({ owner }) => owner)).toEqual([5, 6, 6, 7, 7]);
});

test('a write is JSON unless it holds a file, and parts have their declared types', async () => {
  const schema = object({ name: text, size: object({ cm: integer }), photo: file });
  const paths = crud(object({ id: integer, name: text, photo: text }), schema);
  Object.assign(paths['/things'].post.requestBody.content, { 'multipart/form-data': { schema } });
  const encoding = { note: { contentType: 'application/json' }, scan: { contentType: 'image/png' } };
  const content = { 'multipart/form-data': { schema: object({ note: text, scan: file }), encoding } };
  const { run } = await sdkFor(
    openapi({
      ...paths,
      '/scans': { post: { operationId: 'upload', requestBody: { content }, responses: {} } },
    }),
  );
  const { url, requests } = await serve({ id: 1 });

  await run(
    `await new api.Thing({ name: 'a', size: { cm: 1 } }).create();
    await new api.Thing({ size: { cm: 1 }, photo: new File(['pixels'], 'a.png') }).create();
    await api.ScansApi.upload({ note: 'hi', scan: new Blob(['x']) });`,
    url,
  );

  expect(requests[0]?.line).toBe('POST /things {"name":"a","size":{"cm":1}}');
  expect(requests[1]?.text).toMatch(/name="size".*\r\n\r\n\{"cm":1\}\r\n.*filename="a.png".*pixels/s);
  expect(requests[2]?.text).toMatch(
    /name="note"\r\nContent-Type: application\/json\r\n\r\n"hi".*Content-Type: image\/png/s,
  );
});

test('a listed or created record has an address, and no receipt or job replaces it', async () => {
  const Cardholder = object({ id: text, name: text }, 'id', 'name');
  const Pod = object({ metadata: object({ name: text, namespace: text }), image: text });
  const pods = crudAt('/namespaces/{namespace}/pods', ref('Pod'), ref('Pod'), 'name');
  const things = crud(ref('Thing'));
  Object.assign(things['/things/{id}'], { delete: gives(object({ id: integer, made_at: text })) });
  Object.assign(things['/things'].post.responses, {
    202: gives(object({ id: integer, state: text })).responses[200],
  });
  const Thing = object({ id: { ...integer, readOnly: true }, made_at: instant, name: text });
  const cardholders = crudAt('/cardholders', ref('Cardholder'), object({ name: text }), 'cardholder');
  const { run } = await sdkFor(openapi({ ...cardholders, ...pods, ...things }, { Cardholder, Pod, Thing }));
  const pod = { metadata: { name: 'web', namespace: 'shop' } };
  const { url, lines } = await serve(
    [{ id: 'ich_1', name: 'Ann' }],
    reply(204),
    pod,
    reply(204),
    { id: 1 },
    { id: 1, made_at: 'never' },
    reply(202, { id: 77, state: 'queued' }),
  );

  const result = await run(
    `const [holder] = await api.Cardholder.all();
    await holder!.update({ name: 'Ben' });
    const pod = new api.Pod({ namespace: 'shop', metadata: { name: 'web' } });
    await pod.create();
    await pod.update({ image: 'v2' });
    const isDestroyed = await (await api.Thing.find({ id: 1 })).destroy();
    const thing = new api.Thing({ name: 'a' });
    return [isDestroyed, await thing.create(), thing.id]`,
    url,
  );

  expect(lines()).toEqual(
    expect.arrayContaining([
      'PATCH /cardholders/ich_1 {"name":"Ben"}',
      'PATCH /namespaces/shop/pods/web {"image":"v2"}',
    ]),
  );
  expect(result).toEqual([true, true, undefined]);
});

test('a result keeps what the document lacks, and a download keeps its bytes', async () => {
  const { run } = await sdkFor(
    openapi({
      '/post': {
        post: {
          operationId: 'post',
          tags: ['chat'],
          ...gives(object({ sent_at: instant, page_info: object({ page_size: integer }) })),
        },
      },
      '/rooms': { get: { operationId: 'rooms', tags: ['chat'], ...gives(object({ rooms: list(text) })) } },
      '/logo': {
        get: {
          operationId: 'logo',
          tags: ['chat'],
          parameters: [parameter('query', 'v')],
          responses: { 200: { description: '' } },
        },
      },
    }),
  );
  const bytes = new Uint8Array([0x89, 0xff, 0]);
  const { url } = await serve(
    { warning: 'slow', page_info: { cursor: 'c' } },
    { rooms: [], cursor: 'd' },
    reply(200, bytes, { 'content-type': 'image/png' }),
  );

  const result = await run(
    `const { responseOf } = await import('kyrie');
    return [JSON.stringify(await api.ChatApi.post()), responseOf(await api.ChatApi.rooms())?.body, await ((await api.ChatApi.logo()).data as Blob).arrayBuffer()]`,
    url,
  );

  expect(result).toEqual([
    '{"pageInfo":{"cursor":"c"},"warning":"slow"}',
    { rooms: [], cursor: 'd' },
    bytes.buffer,
  ]);
});

test('HTTPS is preferred where the same host offers it', async () => {
  const baseUrlFor = async (...urls: string[]) => {
    const { files } = await sdkFor({ ...openapi(crud(User)), servers: urls.map((url) => ({ url })) });
    return /options\.baseUrl \?\? '(.*?)'/.exec(files['api.ts']!)?.[1];
  };

  expect(await baseUrlFor('http://mill.test/v1', 'https://mill.test/v2', 'https://mill.test/v1')).toBe(
    'https://mill.test/v1',
  );
  expect(await baseUrlFor('http://localhost:3000', 'https://mill.test')).toBe('http://localhost:3000');
});

test('no field is lost to an open object, or to a form that requires a file', async () => {
  const Thing = object({ id: integer, owner: ref('User') });
  const form = takes(object({ sheet: file }, 'sheet'), 'application/x-www-form-urlencoded');
  const { run } = await sdkFor(
    openapi(
      {
        ...crud(ref('Thing'), object({ owner: { type: 'object' } })),
        '/prices': { post: { operationId: 'upload', ...form, responses: {} } },
      },
      { Thing, User },
    ),
  );
  const { url, lines, requests } = await serve({ id: 1 });

  await run(
    `const owner = { fullName: 'Ann', login: 'ann' };
    await new api.Thing({ owner }).create();
    await api.PricesApi.upload({ sheet: new File(['cells'], 'a.csv') });`,
    url,
  );

  expect(lines()[0]).toBe('POST /things {"owner":{"full_name":"Ann","login":"ann"}}');
  expect(requests[1]?.text).toMatch(/filename="a.csv".*cells/s);
});

test("a field that only the JSON form of a body has keeps its own schema's type", async () => {
  const content = {
    'application/json': { schema: ref('Code') },
    'multipart/form-data': { schema: ref('Upload') },
  };
  const { files } = await sdkFor(
    openapi(
      { '/codes': { post: { requestBody: { content }, responses: {} } } },
      {
        Code: object({ data: object({ post_code: text }) }),
        Upload: object({ image: file, code: ref('Code') }),
      },
    ),
  );

  expect(files['models/code.ts']).toContain('data?: CodeData');
});
