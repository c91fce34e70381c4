import type { Reply } from '../../client/response/reply.js';
import { KyrieError } from '../../common/errors.js';
import type { Endpoint } from '../endpoint.js';

export interface Diversion {
  /** `undefined` where the runtime hides redirects, as browsers do. */
  readonly status: number | undefined;
  readonly from: string;
  readonly to: string;
}

/** The redirect that made a GET of a write, or that may have. */
export function diversionOf({ verb }: Endpoint, reply: Reply): Diversion | undefined {
  return reply.redirects.find(({ status }) =>
    status === undefined
      ? verb === 'POST' && reply.status === 200
      : reply.method === 'GET' && (status === 303 || (verb === 'POST' && status < 303)),
  );
}

const pathOf = (url: string): string => new URL(url).pathname.replace(/\/$/, '').toLowerCase();

/** Whether a redirect only corrects the URL's spelling: its trailing slash, scheme or host. */
export const isRespelling = ({ from, to }: Diversion): boolean => pathOf(from) === pathOf(to);

export function unansweredWrite(reply: Reply, diversion: Diversion): KyrieError {
  const { status, from, to } = diversion;
  const hint =
    status === 301 || isRespelling(diversion)
      ? 'Declare the URL that it leads to.'
      : "If the server answers a stored write in this way, use answer: 'ignore'.";
  const redirect = `${status ? `a ${status}` : 'a redirect'} from ${reply.redact(from)} to ${reply.redact(to)}`;
  return new KyrieError(
    `${reply.describe()}: ${redirect} turned the write into a GET, so nothing shows that it was stored. ${hint}`,
  );
}
