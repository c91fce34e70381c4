import { bearer, createClient, ForbiddenError, type Client } from 'kyrie';
import { userAgent } from 'kyrie/node';
import { Collaborator, Invitation } from './models/collaborator.js';
import { Content } from './models/content.js';
import { GitRef } from './models/git-ref.js';
import { Issue } from './models/issue.js';
import { Label } from './models/label.js';
import { Markdown } from './models/markdown.js';
import { Release, ReleaseAsset } from './models/release.js';
import { Repository } from './models/repository.js';
import { Search } from './models/search.js';
import { Status } from './models/status.js';

export interface GitHubOptions {
  /** Without one, only public data can be read. */
  token?: string | undefined;
  baseUrl?: string | undefined;
  /** Where release assets go. It gets the token too. An Enterprise Server takes them itself. */
  uploadsUrl?: string | undefined;
}

const publicUrl = 'https://api.github.com';

function connect({
  token,
  baseUrl = publicUrl,
  uploadsUrl = baseUrl === publicUrl ? 'https://uploads.github.com' : baseUrl,
}: GitHubOptions): Client {
  return createClient({
    baseUrl,
    trustedOrigins: [uploadsUrl],
    auth: token ? bearer(token) : undefined,
    headers: {
      accept: 'application/vnd.github.v3+json',
      'user-agent': userAgent({ app: 'kyrie-github-example' }),
      'x-github-api-version': '2022-11-28',
    },
    // A secondary rate limit may come as a 403.
    retry: { retryIf: (error) => (error instanceof ForbiddenError && error.retryAfter ? true : undefined) },
  });
}

/** The classes, bound to one account. */
export function createGitHub(options: GitHubOptions = {}) {
  const client = connect(options);
  return {
    client,
    Collaborator: Collaborator.using(client),
    Content: Content.using(client),
    GitRef: GitRef.using(client),
    Invitation: Invitation.using(client),
    Issue: Issue.using(client),
    Label: Label.using(client),
    Markdown: Markdown.using(client),
    Release: Release.using(client),
    ReleaseAsset: ReleaseAsset.using(client),
    Repository: Repository.using(client),
    Search: Search.using(client),
    Status: Status.using(client),
  };
}

export type GitHub = ReturnType<typeof createGitHub>;
