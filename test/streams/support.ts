import { createClient, Model, Post, Read, Resource } from 'kyrie';
import type { ClientOptions, EndpointOptions, Streamed } from 'kyrie';

@Resource({ keys: 'snake_case', id: false })
export class Delta extends Model<Delta> {
  @Read() readonly text!: string;
  @Read({ type: () => Date }) readonly sentAt?: Date;
}

type StreamOptions = Pick<EndpointOptions, 'stream' | 'returns' | 'unwrap' | 'headers'>;

/** A streamed method of a class with these options. */
export function method(options: StreamOptions, client: ClientOptions) {
  @Resource({ client: createClient(client), id: false })
  class Chat extends Model<Chat> {
    @Post('/chat', { returns: () => Delta, ...options, stream: options.stream })
    static complete: Streamed<Delta, { prompt?: string }>;
  }
  return Chat.complete;
}

/** A client whose response comes in exactly these chunks, which a socket would not keep apart. */
export function inChunks(chunks: (string | Uint8Array)[], contentType: string): ClientOptions {
  const body = () =>
    new ReadableStream({
      start(controller) {
        for (const chunk of chunks)
          controller.enqueue(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
        controller.close();
      },
    });
  return {
    baseUrl: 'https://api.example.com',
    fetch: () => Promise.resolve(new Response(body(), { headers: { 'content-type': contentType } })),
  };
}

/** The items that a loop gets, and the error that ends it. */
export async function drain<T>(stream: AsyncIterable<T>) {
  const items: T[] = [];
  try {
    for await (const item of stream) items.push(item);
    return { items, error: undefined };
  } catch (error) {
    return { items, error: error as Error };
  }
}
