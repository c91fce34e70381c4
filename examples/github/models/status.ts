import { Get, linkHeader, Param, Post, Read, Resource, Write } from 'kyrie';
import type { Action, Many, Paged } from 'kyrie';
import { InRepository, type RepoParams } from './in-repository.js';

type CommitParams = RepoParams & { sha: string };

@Resource({ id: 'id' })
export class Status extends InRepository<Status> {
  @Param() readonly sha!: string;
  @Read() readonly id!: number;
  @Write() state!: 'error' | 'failure' | 'pending' | 'success';
  @Write() targetUrl?: string | null;
  @Write() description?: string | null;
  @Write() context?: string;

  @Get('/repos/:owner/:repo/commits/:sha/statuses', { paginate: linkHeader() })
  static all: Paged<Status, CommitParams>;

  /** The latest status of each context. */
  @Get('/repos/:owner/:repo/commits/:sha/status', { unwrap: 'statuses' })
  static latest: Many<Status, CommitParams>;

  @Post('/repos/:owner/:repo/statuses/:sha') create!: Action;
}
