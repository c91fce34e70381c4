import { Delete, Get, linkHeader, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, One, Paged } from 'kyrie';
import { InRepository, type RepoParams } from './in-repository.js';

@Resource({ id: 'name' })
export class Label extends InRepository<Label> {
  @Write() name!: string;
  @Write() color!: string;
  @Write() description?: string | null;
  @Read({ key: 'default' }) readonly isDefault!: boolean;

  @Get('/repos/:owner/:repo/labels', { paginate: linkHeader() }) static all: Paged<Label, RepoParams>;
  @Get('/repos/:owner/:repo/labels/:name') static find: One<Label, RepoParams & { name: string }>;

  @Post('/repos/:owner/:repo/labels') create!: Action;
  @Get('/repos/:owner/:repo/labels/:name') reload!: Action;
  @Delete('/repos/:owner/:repo/labels/:name') destroy!: Action;

  /** A rename goes to the old name's address, with the new one as `new_name`. */
  @Patch('/repos/:owner/:repo/labels/:name', { paramOptions: { name: { key: 'new_name' } } })
  save!: Action;
}
