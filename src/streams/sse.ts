import type { createParser, EventSourceMessage } from 'eventsource-parser';
import type { Reply } from '../client/response/reply.js';
import { DefinitionError } from '../common/errors.js';
import type { StreamFormat } from '../endpoint/options.js';
import { checkSize, cutShort, unreadable } from './failures.js';
import type { ItemParser, Line } from './format.js';
import { parseItem } from './json.js';
import { streamFormat } from './run-stream.js';

export interface SseOptions {
  /** The data that ends the stream, such as `'[DONE]'`. A stream that ends without it was cut. Default: none. */
  until?: string | undefined;
  /** The names of the events to read. An event without a name is `'message'`. Default: all. */
  events?: readonly string[] | undefined;
  /** Makes each item `{ event, id, data }`. Default: an item is the event's data alone. */
  envelope?: boolean | undefined;
}

const knownLine = /^(:|(data|event|id|retry)(:|$))/;

class EventParser implements ItemParser {
  isDone = false;
  private readonly parser: ReturnType<typeof createParser>;
  private completed: EventSourceMessage | undefined;
  /** The bytes of data in the event that has not ended yet. */
  private dataSize = 0;
  private isInEvent = false;
  private lastId: string | undefined;
  private hasSeenKnownLine = false;
  private strayLine: string | undefined;

  constructor(
    create: typeof createParser,
    private readonly options: SseOptions,
    private readonly reply: Reply,
    private readonly wantsText: boolean,
  ) {
    this.parser = create({ onEvent: (event) => (this.completed = event) });
  }

  read(line: Line): unknown {
    const event = this.feed(line);
    return event && !this.isDone ? this.itemOf(event) : undefined;
  }

  finish(rest: Line): undefined {
    const { reply, options } = this;
    if (rest.size > 0) this.feed(rest);
    const isCut = this.isInEvent || /^(d|da|dat|e|ev|eve|even)$/.test(rest.text);
    // Some servers leave out the blank line after their closing data.
    this.feed({ text: '', size: 0 });
    if (this.isDone) return;
    if (isCut) throw cutShort(reply, 'in the middle of an event');
    if (this.strayLine !== undefined && !this.hasSeenKnownLine) throw this.notEvents(this.strayLine);
    if (options.until !== undefined) throw cutShort(reply, `before ${options.until}`);
  }

  /** The event that this line ends, if it ends one. */
  private feed({ text, size }: Line): EventSourceMessage | undefined {
    if (text === '') this.dataSize = 0;
    else if (text.startsWith('data')) checkSize(this.reply, (this.dataSize += size));
    this.isInEvent = text !== '' && (this.isInEvent || /^(data|event)(:|$)/.test(text));
    if (!this.hasSeenKnownLine && text !== '') this.checkOpening(text);
    this.parser.feed(`${text}\n`);
    const event = this.completed;
    this.completed = undefined;
    if (event && event.data.trim() === this.options.until) this.isDone = true;
    return event;
  }

  /** The format ignores lines that it doesn't know, so a JSON body would pass for a stream with no events. */
  private checkOpening(text: string): void {
    if (knownLine.test(text)) this.hasSeenKnownLine = true;
    else if (/event-stream/i.test(this.reply.contentType)) this.strayLine ??= text;
    else throw this.notEvents(text);
  }

  private notEvents(text: string): Error {
    const type = this.reply.contentType || 'no content type';
    return unreadable(this.reply, `expected server-sent events, but the body (${type}) starts with`, text);
  }

  private itemOf({ event = 'message', id, data }: EventSourceMessage): unknown {
    const { reply, wantsText } = this;
    const { events, envelope } = this.options;
    this.lastId = id ?? this.lastId;
    const isListed = events?.includes(event);
    // Left unread, it would make a failed stream look complete.
    if (event === 'error' && !(isListed ?? envelope)) {
      throw unreadable(reply, "the server sent an error event (list it in sse's events to read it)", data);
    }
    if (isListed === false) return undefined;
    const parsed = wantsText ? data : parseItem(reply, data);
    if (envelope) return { event, id: this.lastId, data: parsed === undefined ? data : parsed };
    // Servers send empty data to keep a quiet connection open.
    if (parsed !== undefined || !/\S/.test(data)) return parsed;
    const problem = `the data of a "${event}" event is not valid JSON (see sse's until and events, or returns: 'text')`;
    throw unreadable(reply, problem, data);
  }
}

/** Loaded at first use, so that users of `ndjson` alone need not install it. */
async function loadLibrary(): Promise<typeof createParser> {
  try {
    return (await import('eventsource-parser')).createParser;
  } catch (cause) {
    throw new DefinitionError('sse() needs a package: npm install eventsource-parser', { cause });
  }
}

/** Reads a response of server-sent events. It needs the package `eventsource-parser`. */
export function sse(options: SseOptions = {}): StreamFormat {
  const { until = '', events = [] } = options;
  if (typeof until !== 'string') throw new DefinitionError("sse's until must be a string, such as '[DONE]'");
  if (!Array.isArray(events)) throw new DefinitionError("sse's events must be a list of names");
  return streamFormat({
    accept: 'text/event-stream',
    breaksAtReturn: true,
    async loadParser() {
      const create = await loadLibrary();
      return (reply, wantsText) => new EventParser(create, options, reply, wantsText);
    },
  });
}
