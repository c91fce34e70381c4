import { parseArgs } from 'node:util';
import { KyrieError } from 'kyrie';
import { createGitHub } from './github.js';

const usage = `Usage: main.ts repo OWNER/NAME
       main.ts issues OWNER/NAME [--per-page N]
       main.ts search QUERY`;
const mostIssues = 50;

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { 'per-page': { type: 'string' } },
});
const [command, subject = ''] = positionals;
const [owner = '', repo = ''] = subject.split('/');
const perPage = values['per-page'] === undefined ? undefined : Number(values['per-page']);

const { Issue, Repository, Search } = createGitHub({
  token: process.env.GITHUB_TOKEN,
  baseUrl: process.env.GITHUB_API_URL,
});

try {
  if (command === 'repo') {
    const { fullName, stargazersCount, createdAt } = await Repository.find({ owner, name: repo });
    console.log(`${fullName}: ${stargazersCount} stars since ${createdAt.getUTCFullYear()}`);
  } else if (command === 'issues' || command === 'search') {
    const issues = command === 'issues' ? Issue.all({ owner, repo, perPage }) : Search.issues({ q: subject });
    for (const { number, title } of await issues.toArray({ limit: mostIssues })) {
      console.log(`#${number} ${title}`);
    }
  } else {
    console.error(usage);
    process.exitCode = 2;
  }
} catch (error) {
  if (!(error instanceof KyrieError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
