import { Delete, Get, linkHeader, Patch, Put, Read, Resource } from 'kyrie';
import type { Action, One, Paged } from 'kyrie';
import { InRepository, type RepoParams } from './in-repository.js';
import { User } from './user.js';

@Resource({ id: 'id' })
export class Invitation extends InRepository<Invitation> {
  @Read() readonly id!: number;
  @Read({ type: () => User }) readonly invitee!: User;

  @Get('/repos/:owner/:repo/invitations', { paginate: linkHeader() })
  static all: Paged<Invitation, RepoParams>;

  /** Called with the invitee's token. */
  @Patch('/user/repository_invitations/:id', { payload: 'none' }) accept!: Action;
}

@Resource({ id: 'login' })
export class Collaborator extends InRepository<Collaborator> {
  @Read() readonly login!: string;
  @Read() readonly roleName!: string;

  @Get('/repos/:owner/:repo/collaborators', { paginate: linkHeader() })
  static all: Paged<Collaborator, RepoParams>;

  /** A user who has access already gets no invitation: the answer is then a 204. */
  @Put('/repos/:owner/:repo/collaborators/:login', {
    returns: (data: unknown) => (data ? Invitation : undefined),
  })
  static invite: One<Invitation | undefined, RepoParams & { login: string; permission?: string }>;

  @Delete('/repos/:owner/:repo/collaborators/:login') destroy!: Action;
}
