import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import {
  crudAt,
  gives,
  givesNothing,
  integer,
  list,
  object,
  openapi,
  parameter,
  ref,
  takes,
  text,
  things,
} from './documents.js';
import { guessedSdkFor, kyrie, sdkFor, Workspace } from './workspace.js';

const record = object({ id: integer, name: text });

test.each([
  ['HeroPublicWithTeam', '/heroes', 'Hero'],
  ['UserRepresentation', '/users', 'User'],
  ['IssueBean', '/issue', 'Issue'],
  ['ClientRepresentation', '/clients', 'Client'],
  ['inline_response_200', '/looms', 'Loom'],
  ['AlertInfo', '/alerts', 'Alert'],
  ['ExportV2', '/exports', 'Export'],
  ['controllers.AdvisoryDetail', '/advisories', 'Advisory'],
  ['PullRequest', '/pulls', 'PullRequest'],
  ['FlowSchema', '/flowschemas', 'FlowSchema'],
])('the schema %s at %s becomes %s', async (schema, path, name) => {
  const { members } = await guessedSdkFor(openapi(crudAt(path, ref(schema)), { [schema]: record }));

  expect(members).toContain(`${name}.find`);
});

test('its guesses give classes that can be created, edited and saved', async () => {
  const one = gives(object({ ssh_key: ref('ModelDto') }));
  const hits = gives(object({ issues: list(ref('IssueBean')), total: integer }));
  const paging = { startAt: integer, maxResults: integer, jql: text };
  const paths = {
    '/keys': {
      get: gives(object({ ssh_keys: list(ref('ModelDto')), links: object({ self: text }) })),
      post: {
        ...takes(object({ id: integer, name: text, at: ref('Point') }, 'name')),
        responses: { ...one.responses, 400: { description: '' } },
      },
    },
    '/keys/{id}': {
      parameters: [parameter('path', 'id', integer)],
      get: one,
      put: { description: 'Only the fields provided are updated.', ...takes(record), ...one },
    },
    ...crudAt('/issue', ref('IssueBean')),
    '/search': {
      get: {
        operationId: 'searchByGet',
        parameters: Object.entries(paging).map(([key, schema]) => parameter('query', key, schema)),
        ...hits,
      },
      post: { operationId: 'search', ...takes(object(paging)), ...hits },
    },
  };
  const Point = { type: 'array', prefixItems: [integer, text] };
  const { run, config, members } = await guessedSdkFor(
    openapi(paths, {
      ModelDto: object({ id: integer, name: text, size: integer, at: ref('Point') }),
      IssueBean: record,
      Point,
    }),
  );
  const key = { id: 1, name: 'a', size: 2 };
  const { url, lines } = await serve(
    reply(400, { name: ['is taken'] }),
    { ssh_key: key },
    reply(204),
    { ssh_keys: [key] },
    { issues: [{ id: 1 }], total: 2 },
    { issues: [{ id: 2 }], total: 2 },
  );

  const result = await run(
    `const key = new api.Key({ name: 'a', at: [1, 'x'] });
    const refused = [await key.save(), key.errors.name];
    await key.save();
    await key.update({ name: 'b' });
    // @ts-expect-error The server sets it.
    key.id = 2;
    // @ts-expect-error It is a tuple.
    key.at = ['x', 1];
    await api.Key.all();
    const issues = await api.Issue.search({ jql: 'q' }).toArray();
    return [refused, issues.length]`,
    url,
  );

  expect(result).toEqual([[false, ['is taken']], 2]);
  expect(lines().slice(1)).toEqual([
    'POST /keys {"name":"a","at":[1,"x"]}',
    'PUT /keys/1 {"name":"b"}',
    'GET /keys',
    'POST /search {"jql":"q","startAt":0}',
    'POST /search {"jql":"q","startAt":1}',
  ]);
  expect(members).toEqual(expect.arrayContaining(['Issue.search', 'Issue.searchByGet']));
  expect(config).toMatchObject({
    input: 'input',
    out: 'sdk',
    validationStatuses: [400],
    tuples: true,
    types: { IssueBean: 'Issue' },
    resources: { '/keys/{id}': { unwrap: 'ssh_key', payload: 'changed', readOnly: ['id'] } },
  });
});

test('a token that repeats a security scheme is filled in, and a class may be named as an import is', async () => {
  const token = (place: string) => ({ parameters: [parameter(place, 'token', text, { required: true })] });
  const call = (operationId: string, rest: object) => ({
    post: { operationId, tags: ['chat'], ...givesNothing, ...rest },
  });
  const paths = {
    '/a': call('inHeader', token('header')),
    '/b': call('inQuery', token('query')),
    '/c': call('inForm', takes(object({ token: text, text }, 'token'), 'application/x-www-form-urlencoded')),
    '/d': call('inJson', takes(object({ token: text, text }, 'token'))),
    '/models/{id}': { parameters: [parameter('path', 'id', integer)], get: gives(ref('Model')) },
  };
  const { run } = await guessedSdkFor(
    openapi(paths, { Model: record }, { securitySchemes: { chatAuth: { type: 'http', scheme: 'bearer' } } }),
  );
  const { url, lines, requests } = await serve({ id: 1 });

  await run(
    `await api.ChatApi.inHeader();
    await api.ChatApi.inQuery();
    await api.ChatApi.inQuery({ token: 'own' });
    await api.ChatApi.inForm({ text: 'hi' });
    await api.ChatApi.inJson({ text: 'hi' });
    await api.Model.find({ id: 1 });`,
    url,
    "chatAuth: 'secret'",
  );

  expect(requests.map(({ headers }) => headers.token)).toEqual(['secret', ...Array<undefined>(5)]);
  expect(lines().slice(1)).toEqual([
    'POST /b?token=secret',
    'POST /b?token=own',
    'POST /c token=secret&text=hi',
    'POST /d {"token":"secret","text":"hi"}',
    'GET /models/1',
  ]);
});

test('generate then finds nothing to change, and init replaces the config only with --force', async () => {
  const { workspace } = await guessedSdkFor(things());
  const written = workspace.read('kyrie.config.json');

  expect((await workspace.configure(written, '--check')).code).toBe(0);
  workspace.write('kyrie.config.json', 'mine');
  expect(await workspace.init(things())).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--force') as string,
  });
  expect(workspace.read('kyrie.config.json')).toBe('mine');
  await workspace.init(things(), '--force');
  expect(workspace.read('kyrie.config.json')).toBe(written);
});

test('a failed init leaves no config', async () => {
  const workspace = new Workspace();
  workspace.write('sdk/index.ts', 'mine');

  expect([
    (await workspace.init(things())).code,
    existsSync(join(workspace.root, 'kyrie.config.json')),
  ]).toEqual([1, false]);
});

test("the credentials in a document's URL stay out of the config", async () => {
  const workspace = new Workspace();
  const { url } = await serve(things());
  const address = `${url.replace('//', '//ann:hunter2@')}/openapi?format=json&api_key=hunter3`;

  const { stderr } = await kyrie(
    'init',
    address,
    '--out',
    workspace.out,
    '--config',
    join(workspace.root, 'kyrie.config.json'),
  );

  expect(JSON.parse(workspace.read('kyrie.config.json'))).toMatchObject({
    input: `${url}/openapi?format=json`,
  });
  expect([stderr.includes('left out'), stderr.includes('hunter')]).toEqual([true, false]);
});

test('a POST that answers with more than the record, or only with its id, is create', async () => {
  const answering = (paths: ReturnType<typeof crudAt>, path: string, answer: object) => ({
    ...paths,
    [path]: { post: { ...takes(object({ name: text })), ...gives(answer) } },
  });
  const Issue = object({ id: integer, key: text, name: text, body: text, state: text });
  const paths = {
    ...answering(
      crudAt('/servers', object({ server: record }), record),
      '/servers',
      object({ server: record, action: object({ id: integer, state: text }), password: text }),
    ),
    ...answering(
      crudAt('/issues', Issue),
      '/issues',
      object({ id: integer, key: text, watchers: list(text) }),
    ),
  };
  const { run } = await guessedSdkFor(openapi(paths));
  const { url, lines } = await serve(
    { server: { id: 1 }, action: { id: 9 }, password: 'p' },
    reply(204),
    { id: 2, key: 'M-2', watchers: [] },
    reply(204),
  );

  const result = await run(
    `const { responseOf } = await import('kyrie');
    const [server, issue] = [new api.Server({ name: 'a' }), new api.Issue({ name: 'b' })];
    await server.save();
    const answer = responseOf(server)?.body;
    await server.update({ name: 'c' });
    await issue.save();
    await issue.update({ name: 'd' });
    return answer`,
    url,
  );

  expect(result).toMatchObject({ password: 'p' });
  expect(lines()).toEqual([
    'POST /servers {"name":"a"}',
    'PATCH /servers/1 {"name":"c"}',
    'POST /issues {"name":"b"}',
    'PATCH /issues/2 {"name":"d"}',
  ]);
});

test('classes without a schema are named after their paths, and methods after their verbs', async () => {
  const find = (key: string) => ({ get: gives(object({ [key]: record, includes: record })) });
  const paths = {
    '/floating_ips/{id}': find('floating_ip'),
    '/floating_ips/{id}/actions/{action_id}': find('action'),
    '/floating_ips/{id}/records/{record_id}': find('record'),
    '/floating_ips/{id}/add_tags': { post: givesNothing },
    '/floating_ips/{id}/name': { post: givesNothing },
    '/floating_ips': { get: { parameters: [parameter('query', 'limit')], ...gives(object({ a: text })) } },
    '/actions/{id}': find('action'),
  };

  const { members } = await guessedSdkFor(openapi(paths));

  expect(members.slice(0, 5)).toEqual([
    'FloatingIp.find',
    'FloatingIpAction.find',
    'FloatingIpRecord.find',
    'FloatingIp#addTags',
    'FloatingIp#nameFloatingIp',
  ]);
  expect(members.slice(5)).toEqual([expect.stringMatching(/^FloatingIp\./), 'Action.find']);
});

test('a record is addressed by its name where it has no id, and a creation may name an id otherwise', async () => {
  const paths = {
    ...crudAt('/branches', object({ name: text, head: text }), undefined, 'branch'),
    ...crudAt('/issues', object({ id: integer, number: integer }), undefined, 'index'),
    ...crudAt('/mappers', object({ id: text, kind: text }), undefined, 'id2'),
    ...crudAt('/numbers', object({ sid: text, label: text }), object({ Sid: text, Label: text }), 'Sid'),
  };

  const { config } = await guessedSdkFor(openapi(paths));

  expect(config.resources).toMatchObject({
    '/branches/{branch}': { params: { branch: 'name' } },
    '/issues/{index}': { params: { index: 'number' } },
    '/mappers/{id2}': { params: { id2: 'id' } },
  });
  expect(config.resources?.['/numbers/{Sid}']?.readOnly).toBeUndefined();
});

test('a POST that lists is no creation, and without a config the run says so', async () => {
  const listing = {
    operationId: 'listTokens',
    ...takes(object({ nextToken: text })),
    ...gives(object({ items: list(record), nextToken: text })),
  };
  const document = openapi({
    '/tokens': { post: listing },
    '/tokens/{id}': { parameters: [parameter('path', 'id')], delete: givesNothing },
  });
  const { run, members, warnings } = await guessedSdkFor(document);
  const { url, lines } = await serve({ items: [{ id: 1 }], nextToken: 'c' }, { items: [{ id: 2 }] });

  expect(await run(`return (await api.${members[0]}().toArray()).length`, url)).toBe(2);
  expect([lines()[1], warnings]).toEqual(['POST /tokens {"nextToken":"c"}', []]);
  expect((await sdkFor(document)).warnings).toContainEqual(
    expect.stringContaining('set operations["POST /tokens"].static'),
  );
});
