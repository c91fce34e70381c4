import { discard } from '../client/request/request-copy.js';
import { locationOf } from '../client/response/location.js';
import { redirectedRequest } from '../client/send/redirected-request.js';

const isForOneOrigin = (name: string): boolean => /^((proxy-)?authorization|cookie|host)$/.test(name);
const fail = (reason: string): Error => new TypeError(`the redirect can't be followed: ${reason}`);

/**
 * Treats redirects as `fetch` does, for a pool that is called directly. undici's own interceptor takes any return
 * to a URL for a loop, though `POST /x` often leads to `GET /x`.
 */
export async function fetchFollowing(
  first: Request,
  send: (request: Request) => Promise<Response>,
): Promise<Response> {
  let request = first;
  for (let count = 0; ; count++) {
    const response = await send(request);
    const location = request.redirect !== 'manual' && locationOf(response);
    if (!location) {
      return Object.defineProperties(response, {
        url: { value: request.url },
        redirected: { value: count > 0 },
      });
    }
    discard(response);
    if (request.redirect === 'error') throw new TypeError('unexpected redirect');
    const { status } = response;
    request = redirectedRequest(request, {
      status,
      location,
      count,
      headers: request.headers,
      isForOneOrigin,
      fail,
    });
  }
}
