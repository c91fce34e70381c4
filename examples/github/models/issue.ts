import { Delete, Get, linkHeader, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One, Paged } from 'kyrie';
import { InRepository, type RepoParams } from './in-repository.js';
import { Label } from './label.js';
import { User } from './user.js';

export interface IssueFilter {
  state?: 'open' | 'closed' | 'all';
  since?: Date;
  perPage?: number;
}

@Resource({ id: 'number' })
export class Issue extends InRepository<Issue> {
  @Read() readonly number!: number;
  @Write() title!: string;
  @Write() body?: string | null;
  @Write() state?: 'open' | 'closed';
  @Read() readonly locked!: boolean;
  @Read({ type: () => User }) readonly user!: User;
  @Read({ type: () => [Label] }) readonly labels!: Label[];
  @Read({ type: () => Date }) readonly createdAt!: Date;
  @Read({ type: () => Date }) readonly closedAt!: Date | null;

  @Get('/repos/:owner/:repo/issues', { paginate: linkHeader() })
  static all: Paged<Issue, RepoParams & IssueFilter>;

  @Get('/repos/:owner/:repo/issues/:number') static find: One<Issue, RepoParams & { number: number }>;

  @Post('/repos/:owner/:repo/issues') create!: Action;
  @Patch('/repos/:owner/:repo/issues/:number') save!: Action;
  @Get('/repos/:owner/:repo/issues/:number') reload!: Action;

  @Put('/repos/:owner/:repo/issues/:number/lock', { payload: 'passed' })
  lock!: Action<{ lockReason?: 'off-topic' | 'too heated' | 'resolved' | 'spam' }>;

  @Delete('/repos/:owner/:repo/issues/:number/lock') unlock!: Action;

  /** Resolves to all of the issue's labels. */
  @Post('/repos/:owner/:repo/issues/:number/labels', { returns: () => Label })
  addLabels!: Many<Label, { labels: string[] }>;
}
