import type { Reply } from '../client/response/reply.js';

/** One line of a body, without its line break. */
export interface Line {
  readonly text: string;
  /** Its size in bytes. */
  readonly size: number;
}

/** Turns the lines of one response into items, as they are on the wire. */
export interface ItemParser {
  /** The item that this line completes, or `undefined` if there is none yet. */
  read(line: Line): unknown;
  /** The same for what follows the body's last line break, which may be nothing. Throws if the stream was cut. */
  finish(rest: Line): unknown;
  /** Whether the stream has said that it is over, though its connection may still be open. */
  isDone?: boolean;
}

/** `wantsText` says that items are taken as they are, and not as JSON. */
export type ParserFactory = (reply: Reply, wantsText: boolean) => ItemParser;

/** What differs between kinds of stream. */
export interface Format {
  /** The request's `Accept` header. */
  readonly accept: string;
  /** Whether a carriage return alone ends a line. */
  readonly breaksAtReturn: boolean;
  /** Runs before the request, so that nothing is sent if a library is missing. */
  loadParser(): ParserFactory | Promise<ParserFactory>;
}
