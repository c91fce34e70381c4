import type { Call } from '../call.js';
import { harmlessHeader } from '../request/headers.js';
import { copyRequest } from '../request/request-copy.js';
import { withoutParams } from '../request/url.js';

/** The URL without the parameters that repeat a credential, as a server's redirect or link may. */
export function withoutCredentials(url: string, { secrets, options }: Call): URL {
  return withoutParams(
    url,
    (_, value) => secrets.values.has(value) || options.defaultQuery.secrets.includes(value),
  );
}

/** The request as a stranger may see it. */
export function anonymous(request: Request, call: Call): Request {
  const headers = [...request.headers].filter(([name]) => harmlessHeader.test(name));
  return copyRequest(request, { url: withoutCredentials(request.url, call), headers });
}
