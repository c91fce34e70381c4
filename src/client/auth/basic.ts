import { ParamError } from '../../common/errors.js';
import type { HeaderTarget } from '../request/headers.js';
import type { Middleware, MiddlewareContext } from '../middleware.js';
import { asBuiltIn, base64, resolveCredential, type Credential } from './credential.js';

export function setBasic(
  headers: HeaderTarget,
  user: string,
  password: string,
  context: MiddlewareContext,
): void {
  if (user.includes(':')) throw new ParamError("A Basic user name can't hold a colon");
  const encoded = base64(new TextEncoder().encode(`${user}:${password}`));
  // Some APIs take their key as the user name, with an empty or fixed password.
  if (password.length <= 1 || /^[\w-]{20,}$/.test(user)) context.addSecret(user);
  if (password.length > 1) context.addSecret(password);
  context.addSecret(encoded);
  headers.set('authorization', `Basic ${encoded}`);
}

/** HTTP Basic authentication, in UTF-8. */
export function basic(user: Credential, password: Credential): Middleware {
  return asBuiltIn('authorization', async (request, next, context) => {
    const name = await resolveCredential(user, 'Basic user name', true);
    setBasic(request.headers, name, await resolveCredential(password, 'Basic password', true), context);
    return next(request);
  });
}
