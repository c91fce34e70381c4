import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import { crud, gives, integer, list, object, openapi, parameter, ref, takes, text } from './documents.js';
import { configuredSdkFor, Workspace } from './workspace.js';

const key = gives(object({ ssh_key: object({ number: integer, title: text, note: text }) }));
const document = openapi(
  {
    ...crud(ref('Thing')),
    '/keys/{index}': {
      parameters: [parameter('path', 'index', integer)],
      get: key,
      put: { ...takes(object({ title: text, note: text })), ...key },
    },
    '/search': {
      post: {
        ...takes(object({ startAt: integer })),
        ...gives(object({ issues: list(ref('Thing')), total: integer })),
      },
    },
  },
  { Thing: object({ id: integer, name: text }) },
);

function workspaceWithDocument() {
  const workspace = new Workspace();
  workspace.write('input', document);
  return workspace;
}

test('its entries name, unwrap, address and page', async () => {
  const { run } = await configuredSdkFor(document, {
    types: { Thing: 'Issue' },
    resources: {
      '/keys/{index}': { name: 'Key', params: { index: 'number' }, unwrap: 'ssh_key', payload: 'changed' },
    },
    operations: {
      'POST /search': {
        class: 'Issue',
        member: 'search',
        unwrap: 'issues',
        paginate: { offset: { param: 'startAt', total: 'total' } },
      },
    },
  });
  const { url, lines } = await serve(
    { ssh_key: { number: 3, title: 'a', note: 'n' } },
    reply(204),
    { issues: [{ id: 1 }], total: 2 },
    { issues: [{ id: 2 }], total: 2 },
  );

  const result = await run(
    `await (await api.Key.find({ number: 3 })).update({ title: 'b' });
    return (await api.Issue.search().toArray()).map((issue) => issue instanceof sdk.Issue)`,
    url,
  );

  expect(result).toEqual([true, true]);
  expect(lines()).toEqual([
    'GET /keys/3',
    'PUT /keys/3 {"title":"b"}',
    'POST /search {"startAt":0}',
    'POST /search {"startAt":1}',
  ]);
});

const inSearch = (entry: object) => ({ operations: { 'POST /search': entry } });
const inKeys = (entry: object) => ({ resources: { '/keys/{index}': entry } });

test.each([
  [{ resoures: {} }, 'resoures: unknown key; did you mean "resources"?'],
  [{ out: undefined }, '"out" is missing'],
  [{ validationStatuses: ['400'] }, 'validationStatuses[0]: is "400"; write a whole number'],
  [{ package: '../x' }, 'package: is "../x"; write an npm package name'],
  [{ types: { Thnig: 'A' } }, 'types.Thnig: matches no schema; did you mean "Thing"?'],
  [{ types: { Thing: '../A' } }, 'types.Thing: is "../A"; write a name of letters'],
  [{ types: { Thing: 'Date' } }, 'generated code needs the name Date'],
  [{ credentials: { token: 'a' } }, 'credentials.token: matches no parameter'],
  [{ resources: { '/key/{index}': {} } }, 'matches no path; did you mean "/keys/{index}"?'],
  [{ resources: { '/things': {}, '/things/{id}': {} } }, 'is the same resource as "/things"'],
  [{ resources: { '/things': { name: 'A' }, '/keys/{index}': { name: 'A' } } }, 'is named A too'],
  [
    inKeys({ unwrap: 'sshkey' }),
    'resources["/keys/{index}"].unwrap: no response at this path has "sshkey"; did you mean "ssh_key"?',
  ],
  [
    inKeys({ unwrap: 'ssh_key', params: { index: 'numbr' } }),
    'the record has no "numbr"; did you mean "number"?',
  ],
  [inKeys({ unwrap: 'ssh_key', params: { idx: 'number' } }), 'has no {idx}; did you mean "index"?'],
  [inKeys({ payload: 'some' }), 'write "all" or "changed"'],
  [{ operations: { 'GET /search': {} } }, 'matches no operation; did you mean "POST /search"?'],
  [inSearch({ unwrap: 'issue' }), 'did you mean "issues"?'],
  [inSearch({ member: 'a(); b' }), 'member: is "a(); b"'],
  [inSearch({ class: 'Thing', member: 'find' }), 'the name find is taken or reserved in Thing'],
  [inSearch({ paginate: { offset: { param: 'start' } } }), 'did you mean "startAt"?'],
  [inSearch({ paginate: { offset: { param: 'startAt', total: 'totl' } } }), 'did you mean "total"?'],
  [inSearch({ paginate: {} }), 'give exactly one of'],
  [inSearch({ stream: true }), 'has no text/event-stream'],
  ['{\n"out": "sdk"\n"input": "input"}', ':3: not valid JSON: comma expected'],
  ['{"out": "sdk", "input": "input", "out": "other"}', 'out: is there twice'],
])('%j is one line, and nothing is written', async (entries, problem) => {
  const workspace = workspaceWithDocument();

  const { code, stderr } = await workspace.configure(entries);

  expect([code, stderr, existsSync(workspace.out)]).toEqual([
    1,
    expect.stringMatching(/^kyrie: \S*kyrie\.config\.json:\d+: .*\n$/),
    false,
  ]);
  expect(stderr).toContain(problem);
});

const clean = '{\n  "input": "input",\n  "out": "sdk",\n  "types": { "Thing": "Stück" }\n}\n';

test.each([
  ['a byte-order mark and CRLF', `\uFEFF${clean.replaceAll('\n', '\r\n')}`],
  ['comments and trailing commas', clean.replace('" }', '", /* a */ }, // b')],
  ['no-break spaces', clean.replaceAll(' ', '\u00a0')],
  ['decomposed accents', clean.normalize('NFD')],
  ['UTF-16', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
  ["Windows' paths", clean.replace('"sdk"', '".\\\\sdk"')],
])('a config with %s reads the same', async (_, file) => {
  const workspace = workspaceWithDocument();
  await workspace.configure(clean);

  expect(await workspace.configure(file, '--check')).toMatchObject({ code: 0 });
  expect(workspace.files()['index.ts']).toContain('stück');
});

test("a config's text stays text", async () => {
  const from = "a'); throw 1; //\n";
  const { files } = await configuredSdkFor(
    document,
    inSearch({ unwrap: 'issues', paginate: { cursor: { param: 'startAt', from } } }),
  );

  expect(files['resources/thing.ts']).toContain(String.raw`from: "a'); throw 1; //\n"`);
});

describe('an overlay', () => {
  async function withOverlay(actions: unknown, head: object = { overlay: '1.0.0' }) {
    const workspace = workspaceWithDocument();
    workspace.write('fixes.json', { ...head, actions });
    return { workspace, ...(await workspace.configure({ overlays: ['fixes.json'] })) };
  }

  test('merges into objects, appends to lists and removes, in order', async () => {
    const { workspace, stderr } = await withOverlay([
      {
        target: '$.components.schemas.Thing',
        update: { properties: { made_at: { type: 'string' }, name: { description: '*/ x' } } },
      },
      { target: "$..properties[?@.type == 'string' && !@.description]", update: { format: 'date' } },
      { target: "$.paths['/things/{id}'].parameters", update: parameter('query', 'dry_run') },
      { target: '$.paths.*.delete', remove: true },
      { target: '$.paths.*.head', remove: true },
    ]);

    const code = workspace.files()['resources/thing.ts'];
    for (const part of ['madeAt?: Date', 'name?: string', 'dryRun?: string', '*\\/ x'])
      expect(code).toContain(part);
    expect(code).not.toContain('destroy');
    expect(stderr).toMatch(/warning: .*fixes\.json: actions\[4\]\.target: matches nothing/);
  });

  test.each([
    [[{ target: '$.paths./things', remove: true }], 'actions[0].target: not a valid JSONPath'],
    [[{ target: '$.components.schemas.Thng', update: {} }], 'there is no "Thng"; did you mean "Thing"?'],
    [[{ target: '$.info', updat: {} }], 'actions[0].updat: unknown key; did you mean "update"?'],
    [[{ target: '$.info' }], 'actions[0]: does nothing'],
    [[{ target: '$.info', update: 'x' }], 'the target is an object'],
    [{}, 'actions: is no list'],
  ])('with %j is one line, and nothing is written', async (actions, problem) => {
    const { workspace, code, stderr } = await withOverlay(actions);

    expect([code, stderr, existsSync(workspace.out)]).toEqual([
      1,
      expect.stringMatching(/^kyrie: \S*fixes\.json: .*\n$/),
      false,
    ]);
    expect(stderr).toContain(problem);
  });

  test("changes no object's prototype", async () => {
    await withOverlay([
      { target: '$.info', update: JSON.parse('{"__proto__":{"polluted":true}}') as object },
    ]);

    expect('polluted' in {}).toBe(false);
  });
});
