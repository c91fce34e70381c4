import { Get, Model, NetworkError, Post, Read, Resource, ValidationError } from 'kyrie';
import type { One, Streamed } from 'kyrie';
import { pool } from 'kyrie/node';
import { ndjson, sse } from 'kyrie/streams';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { drain } from '../streams/support.js';
import { fastapi } from './support/apps.js';
import { useServer } from './support/use-server.js';

interface Reading {
  text: string;
  times?: number;
  pauseSeconds?: number;
  failAfter?: number;
}

@Resource({ keys: 'snake_case', id: false })
class Word extends Model<Word> {
  @Read() readonly wordIndex!: number;
  @Read() readonly word!: string;

  @Post('/readings/sse', { stream: sse({ until: '[DONE]' }) }) static sse: Streamed<Word, Reading>;
  @Post('/readings/ndjson', { stream: ndjson() }) static ndjson: Streamed<Word, Reading>;
  @Get('/readings/open', { returns: 'json' }) static openStreams: One<number>;
  @Get('/readings/sent', { returns: 'json' }) static sent: One<number>;
}

const server = useServer(fastapi);
const connections = pool();
afterAll(() => connections.close());

describe.each([
  ['sse', 'fetch'],
  ['sse', 'pool'],
  ['ndjson', 'fetch'],
  ['ndjson', 'pool'],
] as const)("FastAPI's %s through %s", (format, transport) => {
  const fetch = transport === 'pool' ? connections : undefined;
  const words = () => Word.using(server.client({ fetch, retry: { methods: ['POST'], interval: 0 } }));

  test('gives each item as a record', async () => {
    const { items, error } = await drain(words()[format]({ text: 'Straße 絹 🧵' }));
    expect(error).toBeUndefined();
    expect(items[0]).toBeInstanceOf(Word);
    expect(items.map(({ wordIndex, word }) => `${wordIndex} ${word}`)).toEqual(['0 Straße', '1 絹', '2 🧵']);
  });

  test('gives an item before the next is sent, and stops the server when the loop is left', async () => {
    let open = 0;
    for await (const { word } of words()[format]({ text: 'one two', pauseSeconds: 600 })) {
      expect(word).toBe('one');
      open = await words().openStreams();
      break;
    }
    await vi.waitUntil(async () => (await words().openStreams()) < open, 30_000);
  });

  test('throws a ValidationError for a request that is refused', async () => {
    const { error } = await drain(words()[format]({} as Reading));
    expect(error).toBeInstanceOf(ValidationError);
    expect((error as ValidationError).errors.base![0]).toMatch(/required/i);
  });

  test('throws a NetworkError after a crash, and sends nothing again', async () => {
    const before = await words().sent();
    const { items, error } = await drain(words()[format]({ text: 'a b c', failAfter: 2, pauseSeconds: 0.2 }));
    expect(error).toBeInstanceOf(NetworkError);
    // A broken connection may take unread items with it.
    expect(items.map(({ word }) => word)).toEqual(['a', 'b'].slice(0, items.length));
    expect((await words().sent()) - before).toBe(2);
  });

  test('a reader that pauses stops the sender', async () => {
    const before = await words().sent();
    const stream = words()[format]({ text: 'x'.repeat(50_000), times: 10_000 });
    await stream.next();
    let sent = -1;
    await vi.waitUntil(async () => sent === (sent = await words().sent()), {
      timeout: 30_000,
      interval: 300,
    });
    // What the sockets of both ends hold.
    expect(sent - before).toBeLessThan(1000);
    for (let count = before; count <= sent; count++) expect((await stream.next()).done).toBe(false);
    await stream.return!();
  });
});
