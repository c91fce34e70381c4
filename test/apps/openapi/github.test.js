import assert from 'node:assert/strict';
import { test } from 'node:test';
import { callEveryOperation, operationsIn, reported } from './every-operation.js';
import { createProject, decoratorModes, inPackage, readJson, serve } from './project.js';

const project = createProject();
const document = inPackage('@octokit/openapi/generated/api.github.com.json');
const report = project.generate(document, 'github');
const owner = 'octokit-fixture-org';

/** An SDK on a server that gives a scenario's responses. Its requests must then be the recorded ones. */
async function replay(context, mode, scenario, use) {
  const recording = readJson(
    inPackage(`@octokit/fixtures/scenarios/api.github.com/${scenario}/normalized-fixture.json`),
  );
  const requests = [];
  const baseUrl = await serve(context, ({ method, url }, body, response) => {
    const { status = 404, headers = {}, response: data = '' } = recording[requests.length] ?? {};
    requests.push([method.toLowerCase(), url, body && JSON.parse(body)]);
    const link = headers.link?.replaceAll('https://api.github.com', baseUrl);
    response.writeHead(status, { 'content-type': 'application/json', ...(link && { link }) });
    response.end(data && JSON.stringify(data));
  });
  const { createApi } = await project.load(mode, 'github');
  await use(createApi({ baseUrl }));
  assert.deepEqual(
    requests,
    recording.map(({ method, path, body }) => [method, path, body]),
  );
}

test('no operation is missing', () => {
  assert.deepEqual(reported(report), operationsIn(readJson(document)));
});

for (const mode of Object.keys(decoratorModes)) {
  test(`${mode} decorators: the SDK compiles, and every operation can be called`, async () => {
    project.compile(mode);
    await callEveryOperation(await project.load(mode, 'github'), project.folderOf('github'), report);
  });

  test(`${mode} decorators: paginate-issues`, (context) =>
    replay(context, mode, 'paginate-issues', async ({ Issue }) => {
      const issues = await Issue.all({ owner, repo: 'paginate-issues', perPage: 3 }).toArray();
      assert.deepEqual(
        issues.map(({ number }) => number),
        [13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1],
      );
      assert.ok(issues[0].createdAt instanceof Date);
      assert.match(issues[0].user.avatarUrl, /^https:/);
    }));

  test(`${mode} decorators: labels`, (context) =>
    replay(context, mode, 'labels', async ({ Label }) => {
      const repo = 'labels';
      assert.equal((await Label.all({ owner, repo }).toArray())[0].name, 'bug');
      await new Label({ owner, repo, name: 'test-label', color: '663399' }).create();
      const label = await Label.find({ owner, repo, name: 'test-label' });
      await label.update({ newName: 'test-label-updated', color: 'BADA55' });
      assert.equal(label.name, 'test-label-updated');
      await label.destroy();
    }));
}
