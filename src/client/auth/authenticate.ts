import type { Call } from '../call.js';
import { harmlessHeader } from '../request/headers.js';
import { compose, type MiddlewareContext, type Next } from '../middleware.js';
import { isBuiltIn } from './credential.js';

const fieldsOf = (request: Request): [string, string][] => [
  ...request.headers,
  ...new URL(request.url).searchParams,
];

/** Whatever a user's own auth adds to a request is a credential. */
function noticingCredentials(before: Request, call: Call, send: Next): Next {
  const known = new Set(fieldsOf(before).map((field) => field.join('=')));
  return (request) => {
    for (const [name, value] of fieldsOf(request)) {
      if (known.has(`${name}=${value}`) || name === 'date' || harmlessHeader.test(name)) continue;
      call.secrets.addKey(name);
      call.secrets.addValue(value);
    }
    return send(request);
  };
}

/** Sends a request through the call's `auth`. */
export function authenticate(
  request: Request,
  call: Call,
  context: MiddlewareContext,
  send: Next,
): Promise<Response> {
  const { auth } = call.request;
  return compose(
    auth,
    auth.every(isBuiltIn) ? send : noticingCredentials(request, call, send),
    context,
  )(request);
}
