import type { Reply } from '../client/response/reply.js';
import { messageOf } from '../common/errors.js';

/** An item's text through the client's JSON parser; `undefined` if it is not JSON. */
export function parseItem(reply: Reply, text: string): unknown {
  try {
    return reply.options.parseJson(text);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw reply.failure(`an item can't be read: ${messageOf(error)}`);
  }
}
