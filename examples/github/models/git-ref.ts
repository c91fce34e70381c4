import { Delete, Get, linkHeader, Patch, Post, Resource, Write } from 'kyrie';
import type { Action, Paged } from 'kyrie';
import { InRepository, type RepoParams } from './in-repository.js';

@Resource({ id: 'ref' })
export class GitRef extends InRepository<GitRef> {
  /** The whole name, such as `refs/heads/main`. `{+ref}` keeps its slashes. */
  @Write({ on: 'create' }) ref!: string;

  /** It goes out as `sha`, and comes back as `object.sha`. */
  @Write({ key: { read: 'object', write: 'sha' }, decode: (object: { sha: string }) => object.sha })
  sha!: string;

  @Get('/repos/:owner/:repo/git/refs/', { paginate: linkHeader() }) static all: Paged<GitRef, RepoParams>;

  @Post('/repos/:owner/:repo/git/refs') create!: Action;
  @Patch('/repos/:owner/:repo/git/{+ref}') save!: Action<{ force?: boolean }>;
  @Delete('/repos/:owner/:repo/git/{+ref}') destroy!: Action;
}
