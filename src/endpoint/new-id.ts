import type { Reply } from '../client/response/reply.js';
import { parseUrl } from '../client/request/url.js';
import { attempt } from '../common/attempt.js';
import { percentDecoded } from '../common/percent-decoded.js';
import { own } from '../common/plain-object.js';
import type { Scope } from '../model/convert/decode.js';
import { isDigits } from '../model/convert/scalars.js';
import { prepareMerge } from '../model/merge-response.js';
import { planFor } from '../model/plan.js';
import { stateOf, type Tracked } from '../model/record-state.js';
import { idOf } from '../model/snapshot.js';

const stepsOf = (url: URL | undefined): string[] =>
  url?.pathname
    .replace(/\.json$/, '')
    .split('/')
    .filter(Boolean) ?? [];

/** The id in the `Location` of a 201, where that is one step below the path that was posted to. */
function idInLocation({ status, response, requestUrl }: Reply): unknown {
  const location = status === 201 && response.headers.get('location');
  const [id, parent] = location ? stepsOf(parseUrl(location, requestUrl)).reverse() : [];
  if (id === undefined || parent !== stepsOf(parseUrl(requestUrl)).at(-1)) return undefined;
  return !isDigits(id) ? percentDecoded(id) : Number.isSafeInteger(Number(id)) ? Number(id) : BigInt(id);
}

/** Gives a new record its id whatever else is wrong with the response, so that it isn't created twice. */
export function adoptId(record: Tracked, scope: Scope, reply: Reply, data: unknown): void {
  const key = planFor(record).id?.readKey;
  if (key === undefined || idOf(record) !== undefined) return;
  const id = own(data, key) ?? idInLocation(reply);
  if (id === undefined) return;
  attempt(() => prepareMerge(record, { [key]: id }, scope, Infinity)());
  stateOf(record).isOnServer = true;
}
