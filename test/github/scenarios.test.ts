import { gunzipSync } from 'node:zlib';
import { responseOf, ValidationError } from 'kyrie';
import { expect, test } from 'vitest';
import { createGitHub, type GitHub, type GitHubOptions } from '../../examples/github/github.js';
import type { RepoParams } from '../../examples/github/models/in-repository.js';
import { failure } from '../support/server.js';
import { replay, startReplay, tokens } from './replay.js';

const owner = 'octokit-fixture-org';
const sha = (digit: number) => String(digit).padStart(40, '0');
const upload = { name: 'test-upload.txt', label: 'test' };
const file = new Blob(['Hello, world!\n'], { type: 'text/plain' });

/** Most scenarios were recorded in a repository of their own name. */
function scenario(name: string, run: (github: GitHub, at: RepoParams, urls: GitHubOptions) => Promise<void>) {
  test(name, async () => {
    const urls = await replay(name);
    await run(createGitHub({ ...urls, token: tokens.owner }), { owner, repo: name }, urls);
  });
}

scenario('paginate-issues', async ({ Issue, Repository }, at) => {
  const repository = Repository.fromWire({ name: at.repo, owner: { login: owner } });
  const issues = await repository.issues({ perPage: 3 }).toArray();
  expect(issues.map(({ number }) => number)).toEqual([13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]);
  // The later pages have other paths, yet their issues know where they belong.
  expect(issues.at(-1)).toBeInstanceOf(Issue);
  expect(issues.at(-1)).toMatchObject({
    ...at,
    user: { login: 'octokit-fixture-user-a' },
    createdAt: new Date('2017-10-10T16:00:00Z'),
    closedAt: null,
    isDirty: false,
  });
});

scenario('labels', async ({ Label }, at) => {
  const labels = await Label.all(at).toArray();
  expect(labels[0]).toMatchObject({ name: 'bug', color: 'd73a4a', isDefault: true });

  const label = new Label({ ...at, name: 'test-label', color: '663399' });
  expect(await label.save()).toBe(true);
  expect(await label.reload()).toBe(true);
  expect(await label.update({ name: 'test-label-updated', color: 'BADA55' })).toBe(true);
  expect(label).toMatchObject({ name: 'test-label-updated', isDefault: false, isDirty: false });
  await label.destroy();
  expect(label.isPersisted).toBe(false);
});

scenario('errors', async ({ Label }, at) => {
  const label = new Label({ ...at, name: 'foo', color: 'invalid' });
  expect(await label.save()).toBe(false);
  expect(label.errors).toEqual({ color: ['invalid'] });
  expect(label).toMatchObject({ isPersisted: false, isDirty: true });
});

scenario('rename-repository', async ({ Repository }, { repo }) => {
  const [name, description] = [`${repo}-newname`, 'test description'];
  const underOldName = () => Repository.fromWire({ name: repo, owner: { login: owner } });

  const renamed = underOldName();
  await renamed.update({ name });
  expect(renamed.fullName).toBe(`${owner}/${name}`);

  // The old address now redirects: with a 301 for a read, and a 307 for a write.
  expect(await Repository.find({ owner, name: repo })).toMatchObject({ name, description: null });
  const stale = underOldName();
  await stale.update({ name, description });
  expect(stale).toMatchObject({ fullName: `${owner}/${name}`, description, isDirty: false });
});

scenario('search-issues', async ({ Issue, Search }, { repo }) => {
  const pages = [];
  for await (const page of Search.issues({ q: `sesame repo:${owner}/${repo}` }).pages()) pages.push(page);
  expect(pages).toMatchObject([{ total: 2, items: [{ number: 2 }, { number: 1 }] }]);
  expect(pages[0]!.items[0]).toBeInstanceOf(Issue);
  expect(pages[0]!.items[0]!.body).toMatch(/^I’ve .* 😭$/);
});

scenario('git-refs', async ({ GitRef }, at) => {
  expect(await GitRef.all(at).toArray()).toMatchObject([{ ref: 'refs/heads/main', sha: sha(1) }]);
  const branch = new GitRef({ ...at, ref: 'refs/heads/test', sha: sha(2) });
  await branch.save();
  await branch.update({ sha: sha(1) });
  expect(branch.isDirty).toBe(false);
  const [, listed] = await GitRef.all(at).toArray();
  expect(listed).toEqual(branch);
  await listed!.destroy();
});

scenario('release-assets', async ({ Release }, at) => {
  const release = await Release.findByTag({ ...at, tag: 'v1.0.0' });
  const asset = await release.upload({ ...upload, file });
  expect(asset).toMatchObject({ ...upload, size: file.size, contentType: 'text/plain' });
  expect(await release.assets().toArray()).toEqual([asset]);
  await asset.reload();
  await asset.update({ name: 'new-filename.txt', label: 'new label' });
  await asset.destroy();
  expect(asset.isPersisted).toBe(false);
});

scenario('release-assets-conflict', async ({ Release }, at) => {
  const release = await Release.findByTag({ ...at, tag: 'v1.0.0' });
  const error = await failure<ValidationError>(release.upload({ ...upload, file }));
  expect(error).toBeInstanceOf(ValidationError);
  expect(error.errors).toEqual({ name: ['already_exists'] });
  for await (const asset of release.assets()) await asset.destroy();
  expect(await release.upload({ ...upload, file })).toMatchObject({ id: 1001 });
});

scenario('lock-issue', async ({ Issue }, at) => {
  const issue = new Issue({ ...at, number: 1 });
  expect(await issue.lock()).toBe(true);
  expect(await issue.unlock()).toBe(true);
  expect(issue.isPersisted).toBe(true);
});

scenario('add-labels-to-issue', async ({ Issue, Label }, at) => {
  const issue = new Issue({ ...at, title: 'Issue without a label' });
  await issue.save();
  expect(issue).toMatchObject({ number: 1, state: 'open', labels: [] });
  const names = ['Foo', 'bAr', 'baZ'];
  const labels = await issue.addLabels({ labels: names });
  expect(labels).toMatchObject(names.map((name) => ({ ...at, name })));
  expect(labels[0]).toBeInstanceOf(Label);
});

scenario('get-content', async ({ Content }) => {
  const at = { owner, repo: 'hello-world' };
  expect(await Content.root(at)).toMatchObject([{ path: 'README.md', type: 'file', size: 13 }]);
  expect(await Content.raw({ ...at, path: 'README.md' })).toBe('# hello-world');
});

scenario('create-file', async ({ Content }, at) => {
  const content = new Content({ ...at, path: 'test.txt', text: 'Test content' });
  await content.commit({ message: 'create test.txt' });
  expect(content).toMatchObject({ text: 'Test content', size: 12, isDirty: false });
  expect(content.sha).toMatch(/^3f3f005b/);
});

scenario('get-archive', async ({ Repository }, { repo }) => {
  const tarball = await Repository.fromWire({ name: repo, owner: { login: owner } }).tarball({ ref: 'main' });
  expect(gunzipSync(await new Response(tarball).arrayBuffer()).toString()).toContain('README.md');
});

scenario('get-repository', async ({ Repository }) => {
  const repository = await Repository.find({ owner, name: 'hello-world' });
  expect(repository).toMatchObject({ owner, isPrivate: false, stargazersCount: 42 });
  expect(responseOf(repository)?.headers.get('x-ratelimit-remaining')).toBe('4999');
});

scenario('create-status', async ({ Status }, repository) => {
  const at = { ...repository, sha: sha(1) };
  for (const [index, state] of (['failure', 'success'] as const).entries()) {
    const about = { description: `create-status ${state} test`, context: `example/${index + 1}` };
    await new Status({ ...at, ...about, state, targetUrl: 'https://example.com' }).create();
  }
  expect(await Status.all(at).toArray()).toMatchObject([{ state: 'success' }, { state: 'failure' }]);
  expect(await Status.latest(at)).toMatchObject([{ context: 'example/1' }, { context: 'example/2' }]);
});

scenario('add-and-remove-repository-collaborator', async ({ Collaborator, Invitation }, at, urls) => {
  const login = 'octokit-fixture-user-b';
  const sent = await Collaborator.invite({ ...at, login });
  expect(await Invitation.all(at).toArray()).toEqual([sent]);
  expect(sent?.invitee.login).toBe(login);

  const invitee = createGitHub({ ...urls, token: tokens.invitee });
  await new invitee.Invitation({ id: sent?.id }).accept();

  const [admin, added] = await Collaborator.all(at).toArray();
  expect(added).toMatchObject({ login, roleName: 'write' });
  await added!.destroy();
  expect(await Collaborator.all(at).toArray()).toEqual([admin]);
});

scenario('markdown', async ({ Markdown }) => {
  const text = '### Hello\n\nb597b5d';
  const context = `${owner}/hello-world`;
  expect(await Markdown.render({ text, context, mode: 'gfm' })).toContain('class="commit-link"');
  expect(await Markdown.renderPlain({ text })).toContain('<p>b597b5d</p>');
});

// An endpoint that no class declares is a call of the client away.

scenario('get-root', async ({ client }, _, { baseUrl }) => {
  expect((await client.get('/')).data).toMatchObject({ current_user_url: `${baseUrl!}/user` });
});

scenario('mark-notifications-as-read', async ({ client }) => {
  expect(await client.put('/notifications')).toMatchObject({ status: 205, data: undefined });
});

test('the replay refuses a request that differs from the recording in any part', async () => {
  const { urls, unplayed, refused } = await startReplay('errors');
  const { client } = createGitHub({ ...urls, token: tokens.owner });
  const [path, body] = [`/repos/${owner}/errors/labels`, { name: 'foo', color: 'invalid' }];
  await Promise.allSettled([
    client.put(path, { body }),
    client.post(`${path}/`, { body }),
    client.post(path, { body, query: { page: 1 } }),
    client.post(path, { body: { ...body, description: null } }),
    client.post(path, { body, headers: { authorization: undefined } }),
    client.post(urls.uploadsUrl! + path, { body }),
  ]);
  expect([refused.length, unplayed.length]).toEqual([6, 1]);
  await expect(client.post(path, { body })).rejects.toThrow(ValidationError);
});
