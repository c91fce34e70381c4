import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, test } from 'vitest';
import { compile, problemsIn, root } from './support/compile.js';
import { reply, serve } from './support/server.js';

const here = import.meta.dirname;

async function runRestock(folder: string) {
  const { restock } = await import(join(folder, 'mill', 'restock.ts'));
  const silk = { id: 1, bolt: { width_cm: 90, length_m: 40 } };
  const { url, lines, requests } = await serve({ data: [silk], next_cursor: 'c' }, reply(204), { data: [] });

  await restock({ baseUrl: `${url}/v1`, token: 't' });

  expect(lines()).toEqual([
    'GET /v1/fabrics?fibre=silk',
    'PATCH /v1/fabrics/1 {"bolt":{"width_cm":90,"length_m":50}}',
    'GET /v1/fabrics?fibre=silk&cursor=c',
  ]);
  expect(requests[0]?.headers.authorization).toBe('Bearer t');
}

async function runRounds(folder: string) {
  const { rounds } = await import(join(folder, 'shelter', 'rounds.ts'));
  const cat = { id: 1, pet_type: 'cat', name: 'Mia', born_on: '2030-01-15', lives: 9 };
  const team = { slug: 'night', display_name: 'Night', leader: { id: 1, full_name: 'Ann' }, errors: 3 };
  const { url, requests } = await serve(
    reply(201, cat),
    { ...cat, lives: 8 },
    { download_url: '/files/1' },
    reply(204),
    { items: [{ ...cat, id: 2 }], total: 2 },
    { items: [{ id: 3, pet_type: 'dog', name: 'Rex' }], total: 2 },
    team,
    { ...team, display_name: 'Owls', leader: { id: 2, full_name: 'Ben' }, metadata: { shift: 'late' } },
    [{ id: 'v1', starts_at: '2030-01-15T09:30:00Z' }],
    { adopted_pets: 4 },
  );

  expect(await rounds({ baseUrl: url, apiKey: 'k' })).toEqual({
    catId: 1,
    photoUrl: '/files/1',
    areDogs: [false, true],
    leaderName: 'Ann',
    teamErrors: 3,
    visitYears: [2030],
    adoptedPets: 4,
  });

  const sent = requests.map(({ method, url, query, text, headers }) => [
    `${method} ${url.split('?')[0]}`,
    headers['content-type'] === 'application/json' ? JSON.parse(text) : Object.fromEntries(query),
  ]);
  expect(sent).toEqual([
    ['POST /pets', { pet_type: 'cat', name: 'Mia', born_on: '2030-01-15', lives: 9 }],
    ['PUT /pets/1', { pet_type: 'cat', name: 'Mia', born_on: '2030-01-15', lives: 8 }],
    ['POST /pets/1/photo', {}],
    ['DELETE /pets/1', {}],
    ['GET /pets', { per_page: '1', born_after: '2029-01-01', page: '1' }],
    ['GET /pets', { per_page: '1', born_after: '2029-01-01', page: '2' }],
    ['GET /shelters/bern/teams/night', {}],
    ['PATCH /shelters/bern/teams/night', { display_name: 'Owls', leader: 2, metadata: { shift: 'late' } }],
    ['GET /visits', { first: '0', max: '1' }],
    ['GET /reports/daily', {}],
  ]);
  expect(requests[2]?.text).toMatch(/name="file"; filename="mia.txt".*purr.*name="caption".*Asleep/s);
  expect(requests.at(-1)?.headers).toMatchObject({ 'x-api-key': 'k', 'x-time-zone': 'UTC' });
}

describe('as 0.1.0 generated them', () => {
  test('the mill SDK makes the same requests', () => runRestock(here));
  test('the shelter SDK makes the same requests', () => runRounds(here));
});

describe('generated again, over the folders of 0.1.0', () => {
  // Inside the package, so that the copies can import it by its name.
  mkdirSync(join(root, '.scratch'), { recursive: true });
  const copy = mkdtempSync(join(root, '.scratch', 'released-'));
  afterAll(() => rmSync(copy, { recursive: true, force: true }));

  test('their callers compile and make the same requests', async () => {
    const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    for (const name of ['mill', 'shelter']) {
      const cwd = join(copy, name);
      cpSync(join(here, name), cwd, { recursive: true });
      const args = [join(root, bin.kyrie), 'generate', 'openapi.yaml', '--out', 'sdk'];
      await promisify(execFile)(process.execPath, args, { cwd });
    }

    const callers = [join(copy, 'mill', 'restock.ts'), join(copy, 'shelter', 'rounds.ts')];
    expect(problemsIn(compile(callers), callers)).toEqual([]);
    await runRestock(copy);
    await runRounds(copy);
  }, 180_000);
});
