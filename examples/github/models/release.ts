import { Delete, Get, linkHeader, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, One, Paged } from 'kyrie';
import { InRepository, type RepoParams } from './in-repository.js';
import { User } from './user.js';

@Resource({ id: 'id' })
export class ReleaseAsset extends InRepository<ReleaseAsset> {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write() label?: string | null;
  @Read() readonly size!: number;
  @Read() readonly contentType!: string;

  @Get('/repos/:owner/:repo/releases/assets/:id') static find: One<ReleaseAsset, RepoParams & { id: number }>;

  @Patch('/repos/:owner/:repo/releases/assets/:id') save!: Action;
  @Get('/repos/:owner/:repo/releases/assets/:id') reload!: Action;
  @Delete('/repos/:owner/:repo/releases/assets/:id') destroy!: Action;
}

@Resource({ id: 'id' })
export class Release extends InRepository<Release> {
  @Read() readonly id!: number;
  @Read() readonly tagName!: string;
  @Write() name?: string | null;
  @Write() body?: string | null;
  @Read({ type: () => User }) readonly author!: User;
  @Read({ type: () => Date }) readonly publishedAt!: Date | null;
  @Read() readonly uploadUrl!: string;

  @Get('/repos/:owner/:repo/releases/tags/:tag') static findByTag: One<Release, RepoParams & { tag: string }>;

  @Patch('/repos/:owner/:repo/releases/:id') save!: Action;

  @Get('/repos/:owner/:repo/releases/:id/assets', { returns: () => ReleaseAsset, paginate: linkHeader() })
  assets!: Paged<ReleaseAsset>;

  /** Posts the file to the address that the release names. `fs.openAsBlob` makes a Blob of a file on disk. */
  @Post('{+uploadUrl}', { returns: () => ReleaseAsset, paramOptions: { file: { in: 'body' } } })
  upload!: One<ReleaseAsset, { file: Blob; name: string; label?: string }>;
}
