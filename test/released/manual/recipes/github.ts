import { Delete, Get, Model, Param, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import { apiKey, bearer, createClient, cursor, linkHeader, nextUrl, pageNumber } from 'kyrie';
import type { Action, One, Paged, ResourceOptions } from 'kyrie';

declare const token: string;

const github = createClient({ baseUrl: 'https://api.github.com', auth: bearer(token) });

@Resource({ client: github, keys: 'snake_case', id: 'number', etag: 'reload' })
class Issue extends Model<Issue> {
  @Param() readonly owner!: string;
  @Param() readonly repo!: string;
  @Read() readonly number!: number;
  @Write() title!: string;
  @Write() state?: 'open' | 'closed';

  @Get('/repos/:owner/:repo/issues', { paginate: linkHeader() })
  static all: Paged<Issue, { owner: string; repo: string; perPage?: number }>;

  @Patch('/repos/:owner/:repo/issues/:number') save!: Action;
  @Get('/repos/:owner/:repo/issues/:number') reload!: Action;
  @Put('/repos/:owner/:repo/issues/:number/lock', { payload: 'none' }) lock!: Action;
}

const issues = await Issue.all({ owner: 'mill', repo: 'loom', perPage: 2 }).toArray();
// GET /repos/mill/loom/issues?per_page=2
// GET /repositories/7/issues?per_page=2&page=2

for (const issue of issues.filter(({ title }) => title.includes('spam'))) {
  await issue.update({ state: 'closed' });
  // PATCH /repos/mill/loom/issues/3 {"state":"closed"}
  await issue.reload(); // With If-None-Match, so an unchanged issue costs a 304.
  // GET /repos/mill/loom/issues/3
  await issue.lock();
  // PUT /repos/mill/loom/issues/3/lock
}
