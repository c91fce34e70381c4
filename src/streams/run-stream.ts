import type { Reply } from '../client/response/reply.js';
import { rememberResponse } from '../client/response/remembered.js';
import { send } from '../client/send/send.js';
import { DefinitionError } from '../common/errors.js';
import { labelOf, settingsFor, type Invocation } from '../endpoint/invocation.js';
import { messageFor, type CallScope } from '../endpoint/message.js';
import type { StreamFormat } from '../endpoint/options.js';
import { explain } from '../endpoint/refusal.js';
import { chunksOf } from './chunks.js';
import { itemConverter } from './convert-item.js';
import { checkSize } from './failures.js';
import type { Format } from './format.js';
import { LineSplitter } from './line-splitter.js';

/** Sends the request. The call, and with it every retry, is over once the headers have arrived. */
async function open(
  invocation: Invocation,
  accept: string,
  signal: AbortSignal,
): Promise<{ reply: Reply; scope: CallScope }> {
  const { returns = 'json' } = invocation.endpoint.options;
  if (typeof returns === 'string' && returns !== 'json' && returns !== 'text') {
    throw new DefinitionError(`${labelOf(invocation)} is streamed, so returns is a class, 'json' or 'text'`);
  }
  const { spec, scope } = messageFor(invocation);
  const outerHeaders = [{ accept }, ...(spec.outerHeaders ?? [])];
  const reply = await send(
    settingsFor(invocation),
    { ...spec, returns: 'stream', outerHeaders, signal },
    { read: (given) => given, refused: (given, failure) => explain(invocation, given, failure) },
  );
  return { reply, scope };
}

async function* readItems(
  invocation: Invocation,
  format: Format,
  signal: AbortSignal,
  onOpen: (reply: Reply) => void,
): AsyncGenerator {
  const createParser = await format.loadParser();
  const { reply, scope } = await open(invocation, format.accept, signal);
  onOpen(reply);
  // Asked for a stream, a reply gives one of bytes.
  const reader = (reply.read('stream') as ReadableStream<Uint8Array>).getReader();
  try {
    // A failure that `throwOn` lets through holds no items.
    if (reply.status === 204 || reply.status >= 300) return;
    const parser = createParser(reply, invocation.endpoint.options.returns === 'text');
    const convert = itemConverter(invocation, reply, scope);
    const resultOf = (item: unknown): unknown => (item === undefined ? undefined : convert(item));
    const charset = /utf-?16/i.test(reply.contentType) ? '' : reply.contentType;
    const lines = new LineSplitter(charset, format.breaksAtReturn);
    // The next chunk is asked for only when this one's items are taken, which is what slows the sender.
    for await (const chunk of chunksOf(reader)) {
      for (const line of lines.split(chunk)) {
        signal.throwIfAborted();
        checkSize(reply, line.size);
        const result = resultOf(parser.read(line));
        if (parser.isDone) return;
        if (result !== undefined) yield result;
      }
      checkSize(reply, lines.pendingSize);
    }
    const last = resultOf(parser.finish(lines.takeLine()));
    if (last !== undefined) yield last;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

function runStream(invocation: Invocation, format: Format): AsyncIterableIterator<unknown> {
  const leaving = new AbortController();
  const signal = AbortSignal.any([invocation.options.signal ?? [], leaving.signal].flat());
  const items = readItems(invocation, format, signal, (reply) => rememberResponse(stream, reply.info()));
  const endIfLeft = (error: unknown): IteratorResult<unknown> => {
    if (leaving.signal.aborted) return { done: true, value: undefined };
    throw error;
  };
  const stream: AsyncIterableIterator<unknown> = {
    next: () => items.next().catch(endIfLeft),
    return() {
      // A generator's own `return` waits for a read in progress, which on a quiet stream never ends.
      leaving.abort();
      return items.return(undefined);
    },
    [Symbol.asyncIterator]: () => stream,
  };
  return stream;
}

/** The value of an endpoint's `stream` option. */
export function streamFormat(format: Format): StreamFormat {
  return { run: (invocation: Invocation) => runStream(invocation, format) };
}
