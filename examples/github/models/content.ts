import { Get, Put, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One } from 'kyrie';
import { InRepository, type RepoParams } from './in-repository.js';

type FileParams = RepoParams & { path: string; ref?: string };

@Resource({ id: 'path' })
export class Content extends InRepository<Content> {
  @Read() readonly path!: string;
  @Read() readonly type!: 'file' | 'dir' | 'symlink' | 'submodule';
  @Read() readonly size!: number;
  @Read() readonly sha?: string;

  @Write({
    key: 'content',
    decode: (base64: string) => Buffer.from(base64, 'base64').toString(),
    encode: (text: string) => Buffer.from(text).toString('base64'),
  })
  text?: string;

  @Get('/repos/:owner/:repo/contents/') static root: Many<Content, RepoParams & { ref?: string }>;
  @Get('/repos/:owner/:repo/contents/{+path}') static find: One<Content, FileParams>;

  @Get('/repos/:owner/:repo/contents/{+path}', {
    returns: 'text',
    headers: { accept: 'application/vnd.github.v3.raw' },
  })
  static raw: One<string, FileParams>;

  /** Creates the file, or replaces the version that `sha` names. */
  @Put('/repos/:owner/:repo/contents/{+path}', { params: ({ sha }: Content) => ({ sha }), unwrap: 'content' })
  commit!: Action<{ message: string; branch?: string }>;
}
