import { parseUrl } from '../../client/request/url.js';
import type { Reply } from '../../client/response/reply.js';
import { percentDecoded } from '../../common/percent-decoded.js';
import { isDigits, isNumeric } from '../../model/convert/scalars.js';

const stepsOf = (url: URL | undefined): string[] =>
  url?.pathname
    .replace(/\.json$/, '')
    .split('/')
    .filter(Boolean) ?? [];

const fromText = (id: string): unknown =>
  !isDigits(id) ? id : Number.isSafeInteger(Number(id)) ? Number(id) : BigInt(id);

/** The id at the end of a URL that is one step below the path that was posted to, or below its singular. */
export function idInUrl(url: string, { requestUrl }: Reply): unknown {
  const [id, parent] = stepsOf(parseUrl(url, requestUrl)).reverse();
  const [ours, theirs] = [stepsOf(parseUrl(requestUrl)).at(-1), parent].map((step) =>
    step?.replace(/s$/, ''),
  );
  return id !== undefined && ours === theirs ? fromText(percentDecoded(id)) : undefined;
}

/** A body that is only an id. A word such as "Created" is a receipt, and with status 200 so is a count of one row. */
function idInBody(body: unknown, reply: Reply): unknown {
  if (typeof body !== 'string' && !isNumeric(body)) return undefined;
  const text = String(body).trim();
  if (reply.status === 201 && text.includes('/')) return idInUrl(text, reply);
  const shape = reply.status === 201 ? /^(?=.*\d)[\w-]{1,200}$/ : /^(?![01]$)(\d+|[\da-f-]{24,36})$/i;
  return reply.status > 201 || !shape.test(text) ? undefined : reply.claimsJson ? body : fromText(text);
}

/** The id of a new record whose answer doesn't hold the record. */
export function newIdIn(reply: Reply, data: unknown): unknown {
  const location = reply.status === 201 && reply.response.headers.get('location');
  return (location ? idInUrl(location, reply) : undefined) ?? idInBody(data, reply);
}
