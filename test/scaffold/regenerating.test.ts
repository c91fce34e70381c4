import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import {
  crudAt,
  gives,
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
import { Workspace } from './workspace.js';

const Report = object({ total: integer });
const daily = { operationId: 'dailyReport', tags: ['reports'], ...gives(ref('Report')) };
const settings = object({ time_zone: text });

function teams(grown: boolean) {
  const team = {
    id: { ...integer, readOnly: true },
    settings,
    address: ref('Address'),
    ...(grown && { org: text, other: ref('TeamSettings') }),
  };
  const paths = crudAt('/orgs/{org}/teams', ref('Team'));
  const { patch, ...item } = paths['/orgs/{org}/teams/{id}'] as { patch: object };
  return openapi(
    {
      ...paths,
      '/orgs/{org}/teams/{id}': { ...item, put: patch, ...(grown && { patch }) },
      '/reports/daily': { get: daily, ...(grown && { post: { ...takes(Report), ...gives(ref('Report')) } }) },
      '/tags': {
        get: {
          operationId: 'tags',
          parameters: grown ? ['page', 'per_page'].map((key) => parameter('query', key, integer)) : [],
          ...gives(list(text)),
        },
      },
    },
    {
      Team: object(team),
      Report,
      Address: {
        ...object({ post_code: text, ...(grown && { postCode: integer }) }),
        ...(grown && { additionalProperties: true }),
      },
      ...(grown && { TeamSettings: object({ is_open: { type: 'boolean' } }) }),
    },
  );
}

test('a document that grows renames nothing', async () => {
  const workspace = new Workspace();
  await workspace.generate(teams(false));
  const { url, lines } = await serve(
    { id: 1, org: 'Mill', address: { post_code: '3011', extra: 1 } },
    {},
    {},
    ['a'],
  );

  const { code, stderr } = await workspace.generate(teams(true));

  expect([code, stderr]).toEqual([0, expect.not.stringContaining('breaking')]);
  const result = await workspace.run(
    `const team = await api.Team.find({ org: 'mill', id: 1 });
    const settings: sdk.TeamSettings = { timeZone: 'UTC' };
    await team.update({ settings });
    await api.ReportsApi.dailyReport();
    const tags: string[] = await api.TagsApi.tags();
    return [team.org, team.orgValue, team.address?.postCode, tags]`,
    url,
  );
  expect(result).toEqual(['mill', 'Mill', '3011', ['a']]);
  expect(lines()[1]).toMatch(/^PUT \/orgs\/mill\/teams\/1 .*"extra":1/);
  expect((await workspace.generate(teams(true), '--check')).code).toBe(0);
});

test('a run and --check list what can break a caller', async () => {
  const workspace = new Workspace();
  const call = (parameters: object[]) => ({
    '/ping': { get: { operationId: 'ping', parameters, ...gives(text) } },
  });
  const before = things(
    { name: text, size: integer, part: ref('Part'), kind: { enum: ['a'] } },
    { Part: object({ a: text }) },
  );
  const after = things({
    name: { ...text, readOnly: true },
    size: text,
    added: text,
    kind: { enum: ['a', 'b'] },
  });
  await workspace.generate({ ...before, paths: { ...before.paths, ...call([parameter('query', 'q')]) } });
  const changed = {
    ...after,
    paths: { ...after.paths, ...call([parameter('query', 'key', text, { required: true })]) },
  };
  const report = join(workspace.root, 'report.json');

  const checked = await workspace.generate(changed, '--check', '--report', report);
  const written = await workspace.generate(changed);

  const breaking = [
    'the parameter q of PingApi.ping was removed',
    'the parameter key of PingApi.ping is now required',
    'Thing.name is now read-only',
    'Thing.size was number, and is now string',
    'Thing.part was removed',
    'Part was removed',
  ];
  expect(JSON.parse(workspace.read('report.json'))).toMatchObject({ breaking });
  for (const { stderr } of [checked, written])
    expect(stderr).toContain(breaking.map((line) => `breaking: ${line}\n`).join(''));
  expect([checked.code, written.code]).toEqual([1, 0]);
});

test('the config overrules a remembered name, until its entry is removed', async () => {
  const workspace = new Workspace();
  await workspace.generate(things());
  const classesAfter = async (entries: object) => {
    await workspace.configure(entries);
    return Object.keys(workspace.files()).filter((path) => path.startsWith('resources'));
  };

  expect(await classesAfter({ types: { Thing: 'Bolt' } })).toEqual(['resources/bolt.ts']);
  expect(await classesAfter({ resources: { '/things': { name: 'Roll' } } })).toEqual(['resources/roll.ts']);
  expect(await classesAfter({})).toEqual(['resources/thing.ts']);
});

test('a folder in format 1 keeps its names, even where the document has grown since', async () => {
  const workspace = new Workspace();
  const released = join(import.meta.dirname, '..', 'released', 'shelter');
  cpSync(join(released, 'sdk'), workspace.out, { recursive: true });
  const document = load(readFileSync(join(released, 'openapi.yaml'), 'utf8')) as {
    paths: Record<string, Record<string, object>>;
    components: { schemas: Record<string, { properties: object }> };
  };
  const namesIn = () =>
    Object.values(workspace.files())
      .join()
      .match(/^export \w+ \w+|static \w+|\w+(?=[!?]:)/gm)!;
  const names = namesIn();
  const { get } = document.paths['/reports/daily']!;
  document.paths['/reports/daily']!.post = {
    ...get,
    operationId: 'redo',
    ...takes(object({ adopted_pets: integer })),
  };
  for (const { properties } of Object.values(document.components.schemas))
    if ('slug' in Object(properties)) Object.assign(properties, { shelter: text });

  const { code, stderr } = await workspace.generate(document);

  expect([code, stderr]).toEqual([0, expect.not.stringContaining('breaking')]);
  expect(namesIn()).toEqual(expect.arrayContaining([...names, 'shelterValue']));
  expect(JSON.parse(workspace.read('sdk/.kyrie-manifest.json'))).toMatchObject({ format: 2 });
  expect((await workspace.generate(document, '--check')).code).toBe(0);
});

test('a name in a manifest names no path outside the folder', async () => {
  const workspace = new Workspace();
  await workspace.generate(things());
  const manifest = 'sdk/.kyrie-manifest.json';
  workspace.write(manifest, workspace.read(manifest).replaceAll('"Thing"', '"../../Thing"'));

  expect(await workspace.generate(things())).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('its names are not valid') as string,
  });
});

test.each([
  [{ type: 'module' }, '{"type":"module","sideEffects":false}'],
  [{}, '{"sideEffects":false}'],
  [{ sideEffects: false }, undefined],
])('in a project with %j, the folder has the package.json %s', async (project, expected) => {
  const workspace = new Workspace();
  workspace.write('package.json', project);

  await workspace.generate(things());

  expect(workspace.files()['package.json']?.replace(/\s/g, '')).toBe(expected);
});

test("a package.json of the user's own stays", async () => {
  const workspace = new Workspace();
  workspace.write('sdk/package.json', 'mine');

  expect([(await workspace.generate(things())).code, workspace.read('sdk/package.json')]).toEqual([
    0,
    'mine',
  ]);
});
