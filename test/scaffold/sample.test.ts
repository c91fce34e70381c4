import { expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import { sdkFor, Workspace } from './workspace.js';

const fabrics = ['--name', 'Fabric', '--path', '/fabrics'];
const silk = { id: 1, full_name: 'silk', created_at: '2020-01-02T03:04:05Z', size: { width_cm: 90 } };

test.each([
  ['an object', silk, silk, [silk]],
  ['a list', [silk], silk, [silk]],
  ['an envelope', { data: silk }, { data: silk }, { data: [silk] }],
  ['a named list, with bare records', { fabrics: [silk], meta: { total: 1 } }, silk, { fabrics: [silk] }],
  ['a list under another name', { rolls: [silk], per_page: 9 }, silk, { rolls: [silk] }],
  ['a named list, with named records', { fabrics: [silk] }, { fabric: silk }, { fabrics: [silk] }],
])('a class is made from %s', async (_, sample, one, many) => {
  const { run } = await sdkFor(sample, ...fabrics);
  const { url, lines } = await serve(many, one, one, one, reply(204));

  const result = await run(
    `const [listed] = await api.Fabric.all();
    const found = await api.Fabric.find({ id: 1 });
    await found.update({ size: { widthCm: 100 } });
    await new api.Fabric({ fullName: 'wool' }).create();
    await found.destroy();
    // @ts-expect-error The server sets it.
    found.createdAt = new Date();
    return [listed?.createdAt.getUTCFullYear(), found.fullName]`,
    url,
  );

  expect(result).toEqual([2020, 'silk']);
  expect(lines()).toEqual([
    'GET /fabrics',
    'GET /fabrics/1',
    'PATCH /fabrics/1 {"size":{"width_cm":100}}',
    'POST /fabrics {"full_name":"wool"}',
    'DELETE /fabrics/1',
  ]);
});

test('the records of a list together give the types', async () => {
  const sample =
    '[{"id":9007199254740993,"note":null,"due":"2020-01-02","tag":null},{"id":2,"note":"a","tag":null,"mixed":[1,"a"]}]';
  const { files, warnings } = await sdkFor(sample, ...fabrics);

  expect(files['resources/fabric.ts']).toContain(`
  @Read() readonly id!: number | bigint;
  @Write() note!: string | null;
  @Write({ type: () => Date, dateOnly: true }) due?: Date;
  @Write() tag!: unknown;
  @Write() mixed?: (string | number)[];
`);
  expect(warnings).toEqual([expect.stringContaining('"tag" is always null')]);
});

test('--path may name a parent and the id, and a next link is followed', async () => {
  const page = (slug: string, next: string | null) => ({
    count: 2,
    next,
    previous: null,
    results: [{ slug }],
  });
  const { run } = await sdkFor(page('a', null), '--name', 'Fabric', '--path', '/shops/:shop/fabrics/:slug/');
  const { url, lines } = await serve(page('a', '/next'), page('b', null), reply(204));

  await run(`const all = await api.Fabric.all({ shop: 's' }).toArray(); await all[1]?.destroy()`, url);

  expect(lines()).toEqual(['GET /shops/s/fabrics/', 'GET /next', 'DELETE /shops/s/fabrics/b/']);
});

test.each([
  [[], 'holds no record'],
  [{ data: [] }, 'holds no record'],
  [{ code: 'a' }, 'as in /things/:code'],
  [{ name: 'silk', tags: [{ id: 1 }] }, 'as in /things/:name'],
  [{ openapi: '3.0.0', paths: {} }, 'is an OpenAPI document'],
])('the sample %j is refused', async (sample, cause) => {
  const { code, stderr } = await new Workspace().generate(sample, ...fabrics);

  expect([code, stderr]).toEqual([1, expect.stringContaining(cause)]);
});
