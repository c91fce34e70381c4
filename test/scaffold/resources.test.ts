import { describe, expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import {
  crud,
  gives,
  givesNothing,
  idInPath,
  instant,
  integer,
  list,
  object,
  oneCall,
  openapi,
  parameter,
  ref,
  takes,
  text,
  things,
} from './documents.js';
import { sdkFor } from './workspace.js';

describe('a resource', () => {
  test('has the usual methods, tracks changes, and writes only what a body takes', async () => {
    const Thing = object(
      { id: integer, full_name: text, sku: text, stock: integer, made_at: instant },
      'id',
      'made_at',
    );
    const paths = crud(ref('Thing'), object({ full_name: text }));
    Object.assign(paths['/things'].post, takes(object({ full_name: text, sku: text })));
    const { members, run } = await sdkFor(openapi(paths, { Thing }));
    const wire = { id: 7, full_name: 'silk', sku: 's', stock: 2, made_at: '2020-01-02T03:04:05Z' };
    const { url, lines } = await serve(wire, wire, wire, wire, [wire], reply(204));

    const result = await run(
      `const thing = new api.Thing({ fullName: 'silk', sku: 's' });
      await thing.create();
      await thing.update({ fullName: 'wool', sku: 'too late' });
      await thing.reload();
      // @ts-expect-error No body takes it.
      thing.stock = 3;
      const found = await api.Thing.find({ id: 7 });
      const all = await api.Thing.all();
      await found.destroy();
      return [found.madeAt.getUTCFullYear(), all[0] instanceof sdk.Thing]`,
      url,
    );

    expect(members).toEqual(['Thing.all', 'Thing#create', 'Thing.find', 'Thing#save', 'Thing#destroy']);
    expect(result).toEqual([2020, true]);
    expect(lines()).toEqual([
      'POST /things {"full_name":"silk","sku":"s"}',
      'PATCH /things/7 {"full_name":"wool"}',
      'GET /things/7',
      'GET /things/7',
      'GET /things',
      'DELETE /things/7',
    ]);
  });

  test('under a parent remembers its path, and has the operations below it as methods', async () => {
    const note = ref('Note');
    const parameters = [parameter('path', 'shop_id'), parameter('path', 'note_number', integer)];
    const paths = {
      '/shops/{shop_id}/notes': { parameters: parameters.slice(0, 1), get: gives(list(note)) },
      '/shops/{shop_id}/notes/{note_number}': {
        parameters,
        put: { ...takes(object({ body: text })), ...gives(note) },
      },
      '/shops/{shop_id}/notes/{note_number}/pin': {
        parameters,
        post: { operationId: 'notes/pin', ...takes(object({ body: text })), ...gives(note) },
      },
    };
    const { run } = await sdkFor(
      openapi(paths, { Note: object({ id: integer, number: integer, body: text }) }),
    );
    const wire = { id: 900, number: 4, body: 'a' };
    const { url, lines } = await serve([wire], wire);

    await run(
      `for (const note of await api.Note.all({ shopId: 'a/b' })) {
        await note.update({ body: 'b' });
        await note.pin({ body: 'why' });
      }`,
      url,
    );

    expect(lines()).toEqual([
      'GET /shops/a%2Fb/notes',
      'PUT /shops/a%2Fb/notes/4 {"body":"b"}',
      'POST /shops/a%2Fb/notes/4/pin {"body":"why"}',
    ]);
  });

  const withReceipts = (receipt: object, properties = {}) => {
    const paths = crud(ref('Thing'), object({ name: text }));
    const item = paths['/things/{id}'];
    for (const write of [paths['/things'].post, item.patch]) Object.assign(write, gives(receipt));
    const Thing = object({ id: integer, name: text, ...properties });
    return openapi({ ...paths, '/things/{id}': { ...item, delete: gives(receipt) } }, { Thing });
  };

  test('keeps its usual methods where writes answer with a mere receipt', async () => {
    const { run } = await sdkFor(
      withReceipts(object({ id: integer, message: text, ok: { type: 'boolean' } })),
    );
    const { url, lines } = await serve({ id: 4, message: 'made', ok: true }, { message: 'done' });

    const result = await run(
      `const thing = new api.Thing({ name: 'a' });
      await thing.create();
      await thing.update({ name: 'b' });
      await thing.destroy();
      return [thing.toJSON(), thing.isPersisted]`,
      url,
    );

    expect(result).toEqual([{ id: 4, name: 'b' }, false]);
    expect(lines()).toEqual([
      'POST /things {"name":"a"}',
      'PATCH /things/4 {"name":"b"}',
      'DELETE /things/4',
    ]);
  });

  test("doesn't take a receipt's status for its own", async () => {
    const { members } = await sdkFor(withReceipts(object({ status: text, message: text }), { status: text }));

    expect(members).not.toContain('Thing#save');
  });

  const namedThings = (id: object, inPath: object) =>
    openapi(
      {
        '/things': {
          get: {
            parameters: [parameter('query', 'limit', integer)],
            ...gives(object({ data: list(ref('Thing')) })),
          },
        },
        '/things/{thing}': { parameters: [parameter('path', 'thing', inPath)], get: gives(ref('Thing')) },
      },
      { Thing: object({ id, name: text }, 'id', 'name') },
    );

  test("is listed from an envelope that holds nothing else, and found by a listed record's id", async () => {
    const { run } = await sdkFor(namedThings({ ...integer, format: 'int64' }, integer));
    const { url, lines } = await serve({ data: [{ id: 3, name: 'a' }] }, { id: 3, name: 'a' });

    await run(
      `for (const thing of await api.Thing.all()) { await thing.reload(); await api.Thing.find({ id: thing.id }); }`,
      url,
    );

    expect(lines()).toEqual(['GET /things', 'GET /things/3', 'GET /things/3']);
  });

  test('warns where a path may hold either the id or the name', async () => {
    const { warnings } = await sdkFor(namedThings(text, text));

    expect(warnings).toContainEqual(
      expect.stringMatching(
        /no property is known to hold \{thing\}.* "id".* resources\["\/things\/\{thing\}"\]\.params\.thing/,
      ),
    );
  });

  test('is taken out of its envelopes and put into one', async () => {
    const one = object({ thing: ref('Thing') });
    const paths = {
      ...crud(one),
      '/things': {
        get: gives(object({ things: list(ref('Thing')) })),
        post: { ...takes(one), ...gives(one) },
      },
    };
    const { run } = await sdkFor(openapi(paths, { Thing: object({ id: integer, name: text }) }));
    const { url, lines } = await serve({ thing: { id: 1, name: 'a' } }, { things: [{ id: 2, name: 'b' }] });

    const ids = await run(
      `const thing = new api.Thing({ name: 'a' }); await thing.create(); return [thing.id, (await api.Thing.all())[0]?.id]`,
      url,
    );

    expect(ids).toEqual([1, 2]);
    expect(lines()[0]).toBe('POST /things {"thing":{"name":"a"}}');
  });

  test('has two attributes for a property that is returned as an object and taken as an id', async () => {
    const schemas = {
      Thing: object({ id: integer, name: text, owner: object({ id: integer, login: text }) }),
    };
    const { run } = await sdkFor(
      openapi(crud(ref('Thing'), object({ name: text, owner: integer })), schemas),
    );
    const { url, lines } = await serve({ id: 1, owner: { id: 5, login: 'ann' } });

    const result = await run(
      `const thing = new api.Thing({ ownerInput: 5 }); await thing.create(); return [thing.owner?.login, thing.ownerInput, thing.isDirty]`,
      url,
    );

    expect(result).toEqual(['ann', 5, false]);
    expect(lines()).toEqual(['POST /things {"owner":5}']);
  });

  test('keeps passwords out of its JSON, and read-only values out of its requests', async () => {
    const address = object({ city: text, zone: { ...text, readOnly: true } }, 'zone');
    const { run } = await sdkFor(things({ pin: { ...text, format: 'password', writeOnly: true }, address }));
    const { url, lines } = await serve({ id: 1, address: { city: 'Bern', zone: 'z' } }, reply(204));

    const json = await run(
      `const thing = new api.Thing({ pin: '1234', address: { city: 'Bern' } });
      await thing.create();
      if (thing.address) thing.address.city = 'Basel';
      await thing.save();
      return JSON.stringify(thing)`,
      url,
    );

    expect(json).toBe('{"id":1,"address":{"city":"Basel","zone":"z"}}');
    expect(lines()).toEqual([
      'POST /things {"pin":"1234","address":{"city":"Bern"}}',
      'PATCH /things/1 {"address":{"city":"Basel"}}',
    ]);
  });

  test.each([
    ['application/merge-patch+json', ref('Thing'), '{"name":"b"}'],
    [
      'application/json-patch+json',
      list(object({ op: text })),
      '[{"op":"replace","path":"/name","value":"b"}]',
    ],
    ['application/x-www-form-urlencoded', ref('Thing'), 'name=b'],
    ['application/vnd.mill+json', ref('Thing'), '{"name":"b"}'],
  ])('saves as %s', async (mediaType, schema, body) => {
    const item = {
      ...idInPath,
      get: gives(ref('Thing')),
      patch: { ...takes(schema, mediaType), ...givesNothing },
    };
    const { run } = await sdkFor({ ...things(), paths: { '/things/{id}': item } });
    const { url, requests } = await serve({ id: 1, name: 'a' }, reply(204));

    await run(`await (await api.Thing.find({ id: 1 })).update({ name: 'b' })`, url);

    expect([requests[1]?.headers['content-type'], requests[1]?.text]).toEqual([mediaType, body]);
  });

  test.each([
    ['thingId', 'id'],
    ['thingid', 'id'],
    ['id_thing', 'id'],
    ['thing', 'id'],
    ['thing_slug', 'slug'],
    ['user_id', 'userId'],
  ])('is found by {%s} under the name %s', async (key, name) => {
    const paths = {
      [`/things/{${key}}`]: { parameters: [parameter('path', key)], get: gives(ref('Thing')) },
    };
    const { files } = await sdkFor(openapi(paths, { Thing: object({ id: text, slug: text }) }));

    expect(files['resources/thing.ts']).toContain(
      `@Get('/things/:${name}') static find: One<Thing, { ${name}: string }>;`,
    );
  });

  test.each(['/members', '/teams/{team}/users'])(
    'is not made of the membership %s, so that destroying a user never means leaving',
    async (path) => {
      const users = (operationId: string) => ({
        get: { operationId, tags: ['team'], ...gives(list(ref('User'))) },
      });
      const paths = {
        [path]: users('listMembers'),
        [`${path}/{id}`]: { delete: { operationId: 'removeMember', tags: ['team'], ...givesNothing } },
        '/search': users('search'),
      };
      const { members } = await sdkFor(openapi(paths, { User: object({ id: integer, login: text }) }));

      expect(members).toEqual(['TeamApi.listMembers', 'TeamApi.removeMember', 'TeamApi.search']);
    },
  );
});

describe('a class is named', () => {
  const item = (schema: object, rest = {}) => ({
    ...idInPath,
    get: { ...gives(schema), ...rest },
    delete: givesNothing,
  });
  const Team = object({ id: integer, name: text });

  test('after the thing, even where a shorter view has that name', async () => {
    const { members, files } = await sdkFor(
      openapi(
        { '/teams/{id}': item(ref('TeamFull')) },
        { Team, TeamFull: object({ id: integer, parent: ref('Team') }) },
      ),
    );

    expect(members).toEqual(['Team.find', 'Team#destroy']);
    expect(files['resources/team.ts']).toContain('parent?: BasicTeam;');
  });

  test('after the thing, where the path abbreviates it', async () => {
    const paths = {
      '/orgs/{id}': item(ref('FullOrganization')),
      '/organizations': { get: gives(list(ref('Organization'))) },
    };
    const { members } = await sdkFor(openapi(paths, { Organization: Team, FullOrganization: Team }));

    expect(members).toEqual(['Organization.find', 'Organization#destroy', 'BasicOrganization.all']);
  });

  test('after its schema, where the plain name belongs to another resource', async () => {
    const paths = { '/v2/teams/{id}': item(ref('TeamDto')), '/v1/teams/{id}': item(ref('Team')) };
    const { members } = await sdkFor(openapi(paths, { Team, TeamDto: object({ id: integer }) }));

    expect([members[0], members[2]]).toEqual(['TeamDto.find', 'Team.find']);
  });

  test('by what sets it apart, where several paths serve one schema', async () => {
    const paths = {
      '/orgs/{org}/all/teams/{id}': item(ref('Team')),
      '/repos/{repo}/all/teams/{id}': item(ref('Team')),
      '/teams/{id}': item(ref('Team'), { deprecated: true }),
    };
    const { operations } = await sdkFor(openapi(paths, { Team }));

    expect([...new Set(operations.map((one) => one.class))]).toEqual(['Team', 'RepoTeam', 'LegacyTeam']);
  });
});

describe('pagination', () => {
  const items = list(object({ id: integer }));
  const query = (name: string, schema: object = integer) => parameter('query', name, schema);
  const [a, b] = [[{ id: 1 }], [{ id: 2 }]];

  test.each([
    {
      style: 'a Link header',
      operation: gives(items, undefined, { Link: { schema: text } }),
      pages: [reply(200, a, { link: '</p?x=2>; rel="next"' }), b],
      second: '/p?x=2',
    },
    {
      style: 'a next URL',
      operation: gives(object({ results: items, next: { ...text, format: 'uri' } })),
      pages: [{ results: a, next: '/p?x=2' }, { results: b }],
      second: '/p?x=2',
    },
    {
      style: 'a next URL under a key with a dot',
      operation: gives(object({ value: items, '@odata.nextLink': text })),
      pages: [{ value: a, '@odata.nextLink': '/p?x=2' }, { value: b }],
      second: '/p?x=2',
    },
    {
      style: 'page numbers up to a count of pages',
      operation: { parameters: [query('page')], ...gives(object({ items, pages: integer })) },
      pages: [
        { items: a, pages: 2 },
        { items: b, pages: 2 },
      ],
      second: '/p?page=2',
    },
    {
      style: 'a cursor',
      operation: {
        parameters: [query('page_token', text)],
        ...gives(object({ items, next_page_token: text })),
      },
      pages: [{ items: a, next_page_token: 't' }, { items: b }],
      second: '/p?page_token=t',
    },
    {
      style: 'the last id',
      operation: {
        parameters: [query('starting_after', text)],
        ...gives(object({ data: items, has_more: { type: 'boolean' } })),
      },
      pages: [
        { data: a, has_more: true },
        { data: b, has_more: false },
      ],
      second: '/p?starting_after=1',
    },
    {
      style: 'page numbers from 0',
      operation: {
        parameters: [query('page', { ...integer, default: 0 })],
        ...gives(object({ content: items, totalPages: integer })),
      },
      pages: [
        { content: a, totalPages: 2 },
        { content: b, totalPages: 2 },
      ],
      second: '/p?page=1',
    },
    {
      style: 'an offset',
      operation: {
        parameters: [query('offset'), query('limit')],
        ...gives(object({ data: items, meta: object({ total: integer }) })),
      },
      pages: [
        { data: a, meta: { total: 2 } },
        { data: b, meta: { total: 2 } },
      ],
      second: '/p?offset=1',
    },
  ])('follows $style', async ({ operation, pages, second }) => {
    const { run } = await sdkFor(oneCall('get', '/p', operation));
    const { url, requests } = await serve(...pages);

    expect(await run('return (await api.MillApi.weave().toArray()).map(({ id }) => id)', url)).toEqual([
      1, 2,
    ]);
    expect(requests.slice(1).map((request) => request.url)).toEqual([second]);
  });

  test('is not guessed: the caller gets the whole envelope', async () => {
    const { run } = await sdkFor(
      oneCall('get', '/p', {
        parameters: [query('after', text)],
        ...gives(object({ items, bookmark: text })),
      }),
    );
    const { url } = await serve({ items: a, bookmark: 'b' });

    expect(await run('return (await api.MillApi.weave()).bookmark', url)).toBe('b');
  });
});

describe('createApi', () => {
  test('has an option for each security scheme', async () => {
    const securitySchemes = {
      OAuth2: { type: 'oauth2', flows: {} },
      login: { type: 'http', scheme: 'Basic' },
      auth: { type: 'apiKey', in: 'header', name: 'X-Key' },
      api_key: { type: 'apiKey', in: 'query', name: 'key' },
    };
    const { run } = await sdkFor({ ...oneCall('get', '/p', {}), components: { securitySchemes } });
    const { url, requests } = await serve(reply(204));

    await run(
      `await api.MillApi.weave();
      await sdk.createApi({ baseUrl: '${url}', login: { username: 'a', password: 'b' } }).MillApi.weave()`,
      url,
      `oauth2: () => 't', authCredential: 'h', apiKey: 'q'`,
    );

    expect(requests.map(({ url: path, headers }) => [path, headers.authorization, headers['x-key']])).toEqual(
      [
        ['/p?key=q', 'Bearer t', 'h'],
        ['/p', 'Basic YTpi', undefined],
      ],
    );
  });

  test("gives an operation's own server the credentials only with the document's base URL", async () => {
    const uploads = await serve(reply(204));
    const document = oneCall('put', '/p', { servers: [{ url: uploads.url }] });
    const securitySchemes = { token: { type: 'http', scheme: 'bearer' } };
    const { run } = await sdkFor({
      ...document,
      servers: [{ url: 'http://127.0.0.1:9' }],
      components: { securitySchemes },
    });

    await run(
      `await sdk.createApi({ token: 't' }).MillApi.weave(); await api.MillApi.weave()`,
      'http://127.0.0.1:10',
      `token: 'other'`,
    );

    expect(uploads.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer t', undefined]);
  });
});
