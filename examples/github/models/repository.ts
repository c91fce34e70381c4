import { Get, linkHeader, Model, Patch, Read, Resource, Write } from 'kyrie';
import type { Action, One, Paged } from 'kyrie';
import { Issue, type IssueFilter } from './issue.js';

@Resource({ keys: 'snake_case', id: 'name' })
export class Repository extends Model<Repository> {
  @Read({ decode: (owner: { login: string }) => owner.login }) readonly owner!: string;
  @Write() name!: string;
  @Write() description?: string | null;
  @Write({ key: 'private' }) isPrivate?: boolean;
  @Read() readonly fullName!: string;
  @Read() readonly stargazersCount!: number;
  @Read({ type: () => Date }) readonly createdAt!: Date;

  @Get('/repos/:owner/:name') static find: One<Repository, { owner: string; name: string }>;

  @Patch('/repos/:owner/:name') save!: Action;
  @Get('/repos/:owner/:name') reload!: Action;

  @Get('/repos/:owner/:repo/issues', {
    params: ({ name }: Repository) => ({ repo: name }),
    returns: () => Issue,
    paginate: linkHeader(),
  })
  issues!: Paged<Issue, IssueFilter>;

  /** Redirects to another host, which doesn't get the token. */
  @Get('/repos/:owner/:name/tarball/{+ref}', { returns: 'stream' })
  tarball!: One<ReadableStream<Uint8Array>, { ref: string }>;
}
