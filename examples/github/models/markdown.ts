import { Model, Post, Resource, type One } from 'kyrie';

const asHtml = { returns: 'text', headers: { accept: 'text/html' } } as const;

@Resource({ id: false })
export class Markdown extends Model<Markdown> {
  @Post('/markdown', asHtml)
  static render: One<string, { text: string; mode?: 'markdown' | 'gfm'; context?: string }>;

  @Post('/markdown/raw', { ...asHtml, paramOptions: { text: { in: 'body' } } })
  static renderPlain: One<string, { text: string }>;
}
