import type { Reply } from '../client/response/reply.js';
import type { StreamFormat } from '../endpoint/options.js';
import { cutShort, unreadable } from './failures.js';
import type { ItemParser, Line } from './format.js';
import { parseItem } from './json.js';
import { streamFormat } from './run-stream.js';

/** JSON text sequences (RFC 7464) put this before each line. */
const recordSeparator = '\x1e';

function lineParser(reply: Reply, wantsText: boolean): ItemParser {
  const read = (line: Line, isLast = false): unknown => {
    const text = (line.text.startsWith(recordSeparator) ? line.text.slice(1) : line.text).replace(/\r$/, '');
    // Servers send blank lines to keep a quiet connection open.
    if (!/\S/.test(text)) return undefined;
    const item = wantsText ? text : parseItem(reply, text);
    if (item !== undefined) return item;
    if (isLast && /^\s*["[{]/.test(text)) throw cutShort(reply, 'in the middle of an item');
    throw unreadable(reply, 'a line is not valid JSON', text);
  };
  return { read, finish: (rest) => read(rest, true) };
}

/** Reads a response that has one JSON value on each line: NDJSON, or JSON Lines. */
export function ndjson(): StreamFormat {
  return streamFormat({
    accept: 'application/x-ndjson, application/jsonl, */*;q=0.1',
    breaksAtReturn: false,
    loadParser: () => lineParser,
  });
}
