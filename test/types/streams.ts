import { Get, Model, Post, Read, Resource } from 'kyrie';
import type { Action, EndpointOptions, One, Streamed } from 'kyrie';
import { ndjson, sse } from 'kyrie/streams';

@Resource()
export class Delta extends Model<Delta> {
  @Read() readonly id!: number;

  @Post('/chat', { stream: sse() }) static chat: Streamed<Delta, { prompt: string }>;
  @Get('/a/:id', { stream: ndjson() }) related!: Streamed<Delta>;
  @Get('/a/:id', { stream: sse(), returns: (data) => (data ? Delta : undefined) }) some!: Streamed<Delta>;

  // @ts-expect-error -- Streamed without stream
  @Get('/a') static unstreamed: Streamed<Delta>;
  // @ts-expect-error -- stream without Streamed
  @Get('/a', { stream: sse() }) static one: One<Delta>;
  // @ts-expect-error -- a format that wasn't called
  @Get('/a', { stream: sse }) static uncalled: Streamed<Delta>;
}

declare const options: Omit<EndpointOptions, 'paginate' | 'params' | 'payload'>;

/** Options in a variable may or may not hold `stream`. */
@Resource()
export class Either extends Model<Either> {
  @Read() readonly id!: number;

  @Get('/a', options) static one: One<Either>;
  @Get('/a', options) static streamed: Streamed<Either>;
  @Get('/a', options) reload!: Action;
}

export async function read(): Promise<number[]> {
  const ids = [];
  for await (const { id } of Delta.chat({ prompt: 'a' })) ids.push(id);
  // @ts-expect-error -- a missing parameter
  Delta.chat();
  return ids;
}
