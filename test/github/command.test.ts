import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { failure, reply, serve } from '../support/server.js';
import { replay, tokens } from './replay.js';

function run(baseUrl: string, ...args: string[]) {
  return promisify(execFile)(process.execPath, ['--import', 'tsx', 'examples/github/main.ts', ...args], {
    env: { GITHUB_API_URL: baseUrl, GITHUB_TOKEN: tokens.owner },
  });
}

test('the example lists issues, with the token and the URL from the environment', async () => {
  const { baseUrl } = await replay('paginate-issues');
  const { stdout } = await run(baseUrl!, 'issues', 'octokit-fixture-org/paginate-issues', '--per-page', '3');
  const lines = Array.from({ length: 13 }, (_, index) => `#${13 - index} Test issue ${13 - index}\n`);
  expect(stdout).toBe(lines.join(''));
});

test('the example says in one line why a call failed', async () => {
  const { url } = await serve(reply(401, { message: 'Bad credentials' }));
  expect(await failure(run(url, 'repo', 'a/b'))).toMatchObject({
    code: 1,
    stderr: `Repository.find: GET ${url}/repos/a/b → 401 Unauthorized: Bad credentials\n`,
  });
});
