import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import { gives, givesNothing, object, oneCall, openapi, text, things } from './documents.js';
import { kyrie, sdkFor, Workspace } from './workspace.js';

const day = { type: 'string', description: 'Crêpe – “fine”', enum: ['2020-01-02', '1.10'] };
const clean = JSON.stringify(oneCall('get', '/p', gives(object({ a: day, b: day }))), null, 2);

const yaml = `
openapi: 3.0
info: { title: Mill, version: 1.0 }
paths:
  /p:
    get:
      operationId: weave
      tags: [mill]
      responses:
        200:
          content:
            application/json:
              schema:
                properties:
                  a: &day
                    type: string
                    description: Crêpe – “fine”
                    enum: [2020-01-02, 1.10]
                  b: { <<: *day }
`;

const windows1252 = (source: string) =>
  Buffer.from(source.replaceAll('–', '\x96').replaceAll('“', '\x93').replaceAll('”', '\x94'), 'latin1');

describe('the same SDK comes from', () => {
  test.each([
    ['YAML with anchors, and dates and versions unquoted', yaml, 0],
    ['a byte-order mark', `\uFEFF${clean}`, 0],
    ['CRLF', yaml.replaceAll('\n', '\r\n'), 0],
    ['UTF-16', Buffer.from(`\uFEFF${yaml}`, 'utf16le'), 0],
    ['big-endian UTF-16 without a mark', Buffer.from(clean, 'utf16le').swap16(), 0],
    ['Windows-1252', windows1252(clean), 1],
    ['JSON with comments and trailing commas', `// Mill\n${clean.replace(/\n}$/, ',\n}')}`, 1],
    ['JSON with an Infinity', clean.replace('"enum"', '"x-most": -Infinity, "enum"'), 1],
    ['a Markdown fence', `\`\`\`yaml${yaml}\`\`\`\n`, 1],
    ['YAML with a control character', yaml.replace('fine', 'fi\x9dne'), 1],
    ['a misspelt type', clean.replace('"string"', '"String"'), 1],
  ])('%s', async (_, input, warningCount) => {
    const { files, warnings } = await sdkFor(input);

    expect(files).toEqual((await sdkFor(clean)).files);
    expect(warnings).toHaveLength(warningCount);
  });

  test('a URL', async () => {
    const { url, requests } = await serve(yaml);
    const workspace = new Workspace();
    const local = await sdkFor({ ...(JSON.parse(clean) as object), servers: [{ url }] });

    await kyrie('generate', `${url.replace('//', '//ann:pw@')}/openapi?key=k`, '--out', workspace.out);

    expect(workspace.files()).toEqual(local.files);
    expect([requests[0]?.url, requests[0]?.headers.authorization]).toEqual([
      '/openapi?key=k',
      'Basic YW5uOnB3',
    ]);
  });

  test('a document that is all $refs to other files', async () => {
    const { paths, components, info } = things();
    const workspace = new Workspace();
    workspace.write('info.json', info);
    workspace.write(
      'paths.json',
      JSON.stringify(paths).replaceAll('#/components/schemas/Thing', 'schemas/thing.json'),
    );
    workspace.write('schemas/index.yaml', 'Thing: { $ref: thing.json }');
    workspace.write('schemas/thing.json', Object.values(components.schemas)[0] as object);

    await workspace.generate({
      openapi: '3.0.3',
      info: { $ref: 'info.json' },
      paths: { $ref: 'paths.json' },
      components: { schemas: { $ref: 'schemas/index.yaml' } },
    });

    expect(workspace.files()).toEqual((await sdkFor(things())).files);
  });

  test('several files', async () => {
    const workspace = new Workspace();
    workspace.write(
      'my schemas/Thing.yaml',
      'properties:\n  id: { type: integer, readOnly: true }\n  name: { $ref: "../common.json#/name" }',
    );
    workspace.write('common.json', { name: text });

    await workspace.generate(
      JSON.stringify({ ...things(), components: {} }).replaceAll(
        '#/components/schemas/Thing',
        'my%20schemas/Thing.yaml',
      ),
    );

    expect(workspace.files()).toEqual((await sdkFor(things())).files);
  });
});

test('operations without an id, or with the same one, get names of their own', async () => {
  const call = (operationId?: string) => ({ operationId, tags: ['mill'], ...givesNothing });
  const { members, warnings } = await sdkFor(
    openapi({
      '/a': { get: call('spin'), post: call('spin'), put: call('name') },
      '/b/{id}': { post: call() },
    }),
  );

  expect(members).toEqual(['MillApi.spin', 'MillApi.spinPost', 'MillApi.namePut', 'MillApi.postB']);
  expect(warnings).toEqual([
    expect.stringContaining('#/paths/~1b~1{id}/post: the path parameter {id} is not declared'),
    expect.stringContaining('#/paths/~1a/post: the operationId "spin" is used more than once'),
  ]);
});

const aliasBomb = Array.from(
  { length: 12 },
  (_, n) =>
    `a${n}: &a${n} [${Array(9)
      .fill(n ? `*a${n - 1}` : 'x')
      .join()}]`,
).join('\n');

test.each([
  ['an empty file', '', 'input: is empty'],
  ['broken JSON', '{\n  "a": 1\n  "b": 2\n}', 'input:3:3: not valid JSON: comma expected'],
  ['broken YAML', 'a: 1\n b: 2', 'input:2:3: '],
  ['a no-break space', 'a: 1\nb:\xa02\nc: 3', 'no-break spaces'],
  ['Shift JIS', Buffer.from([0x61, 0x3a, 0x20, 0x81, 0x40]), 'save it as UTF-8'],
  ['a web page', '<!doctype html>', 'input: is HTML or XML'],
  ['a sample without --name', '{"id":1}', 'for a sample response, add --name and --path'],
  ['Swagger 1.2', '{"swaggerVersion":"1.2"}', 'version 1.2 is not supported'],
  [
    'a dangling $ref',
    oneCall('get', '/p', gives({ $ref: '#/no' })),
    'schema: can\'t follow $ref "#/no": there is nothing at that place',
  ],
  ['a $ref to a missing file', oneCall('get', '/p', gives({ $ref: 'no.yaml' })), 'no.yaml: no such file'],
  ['a $ref to itself', openapi({ '/p': { $ref: '#/paths/~1p' } }), 'the $ref leads back to itself'],
  ['deep JSON', '['.repeat(100_000) + ']'.repeat(100_000), 'deeper than the limit of 200 levels'],
  ['an alias bomb', aliasBomb, 'YAML aliases expand past the limit'],
])('%s is refused in one line', async (_, input, cause) => {
  const workspace = new Workspace();

  const { code, stderr } = await workspace.generate(input);

  expect(stderr).toContain(cause);
  expect([code, stderr.trimEnd().split('\n').length, existsSync(workspace.out)]).toEqual([1, 1, false]);
});

test('a remote $ref is fetched only with --remote-refs', async () => {
  const { url, requests } = await serve(object({ a: text }));
  const document = oneCall('get', '/p', gives({ $ref: `${url}/Remote.json` }));

  expect((await new Workspace().generate(document)).stderr).toContain('pass --remote-refs');
  expect(requests).toHaveLength(0);
  expect((await sdkFor(document, '--remote-refs')).files).toHaveProperty(['models/remote.ts']);
});

test("a downloaded document can't read local files", async () => {
  const workspace = new Workspace();
  const { url } = await serve(
    oneCall('get', '/p', gives({ $ref: `file://${workspace.write('local.json', text)}` })),
  );

  const { code, stderr } = await kyrie('generate', url, '--out', workspace.out, '--remote-refs');

  expect([code, stderr]).toEqual([1, expect.stringContaining('may not refer to local files')]);
});

test("a failed download doesn't print the URL's credentials", async () => {
  const { url } = await serve(reply(403));

  const { stderr } = await kyrie(
    'generate',
    `${url.replace('//', '//ann:pw@')}/api?key=k`,
    '--out',
    new Workspace().out,
  );

  expect(stderr).toBe(`kyrie: ${url}/api: the server answered 403 Forbidden\n`);
});
