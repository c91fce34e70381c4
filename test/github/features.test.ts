import { createClient, bearer, Get, Model, ParamError, Read, Resource, type One } from 'kyrie';
import { expect, test } from 'vitest';
import { createGitHub } from '../../examples/github/github.js';
import { reply, serve } from '../support/server.js';

// What the recordings leave out.

const at = { owner: 'ann', repo: 'loom' };

test('a label inside an issue saves itself, and a refused rename keeps its address', async () => {
  const { url, lines } = await serve(
    { number: 1, labels: [{ name: 'good first/issue', color: 'fff' }] },
    reply(422, { errors: [{ field: 'name', code: 'already_exists' }] }),
    { name: 'easy' },
  );
  const [label] = (await createGitHub({ baseUrl: url }).Issue.find({ ...at, number: 1 })).labels;
  expect(await label!.update({ name: 'bug' })).toBe(false);
  expect(label!.errors).toEqual({ name: ['already_exists'] });
  expect(await label!.update({ name: 'easy' })).toBe(true);
  expect(lines().slice(1)).toEqual([
    'PATCH /repos/ann/loom/labels/good%20first%2Fissue {"new_name":"bug"}',
    'PATCH /repos/ann/loom/labels/good%20first%2Fissue {"new_name":"easy"}',
  ]);
});

test('a changed file is committed over the version that was read', async () => {
  const { url, lines } = await serve(
    { path: 'docs/é.md', sha: 'a1', content: 'w6k=\n' },
    { content: { path: 'docs/é.md', sha: 'b2' } },
  );
  const file = await createGitHub({ baseUrl: url }).Content.find({ ...at, path: 'docs/é.md' });
  file.text = `${file.text!}!`;
  await file.commit({ message: 'Exclaim' });
  expect(lines()[1]).toBe(
    'PUT /repos/ann/loom/contents/docs/%C3%A9.md {"content":"w6kh","sha":"a1","message":"Exclaim"}',
  );
  expect(file).toMatchObject({ text: 'é!', sha: 'b2', isDirty: false });
});

@Resource({ id: false })
class Linked extends Model<Linked> {
  @Read() readonly href!: string;
  @Get('{+href}', { returns: 'json' }) follow!: One<unknown, { page?: number }>;
  @Get('/files/{+href}', { returns: 'json' }) below!: One<unknown>;
}

test('a link keeps its own escapes and query, and takes no credential to a stranger', async () => {
  const [home, stranger] = [await serve({}), await serve({})];
  const Bound = Linked.using(createClient({ baseUrl: `${home.url}/v1`, auth: bearer('secret') }));
  await new Bound({ href: `${home.url}/a%2Fb{/id}?x=1{&page}` }).follow({ page: 2 });
  await new Bound({ href: `${stranger.url}/c` }).follow({}, { headers: { cookie: 'session=1' } });
  expect(home.requests).toMatchObject([
    { url: '/a%2Fb?x=1&page=2', headers: { authorization: 'Bearer secret' } },
  ]);
  expect(stranger.lines()).toEqual(['GET /c']);
  expect(Object.keys(stranger.requests[0]!.headers).join()).not.toMatch(/authorization|cookie/);
  // Only a parameter that starts the path may choose the host.
  await expect(new Bound({ href: stranger.url }).below()).rejects.toThrow(ParamError);
});
