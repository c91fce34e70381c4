import { ParamError } from '../../common/errors.js';
import type { Middleware } from '../middleware.js';
import { asBuiltIn, base64, resolveCredential, type Credential } from './credential.js';

/** The value of an `Authorization` header. `addSecret` is given whatever must stay out of logs. */
export function basicHeader(user: string, password: string, addSecret: (value: string) => void): string {
  if (user.includes(':')) throw new ParamError("A Basic user name can't hold a colon");
  const encoded = base64(new TextEncoder().encode(`${user}:${password}`));
  // Some APIs take their key as the user name, with an empty or fixed password.
  if (password.length <= 1 || /^[\w-]{20,}$/.test(user)) addSecret(user);
  if (password.length > 1) addSecret(password);
  addSecret(encoded);
  return `Basic ${encoded}`;
}

/** HTTP Basic authentication, in UTF-8. */
export function basic(user: Credential, password: Credential): Middleware {
  return asBuiltIn('authorization', async (request, next, context) => {
    const name = await resolveCredential(user, 'Basic user name', true);
    const secret = await resolveCredential(password, 'Basic password', true);
    request.headers.set(
      'authorization',
      basicHeader(name, secret, (value) => context.addSecret(value)),
    );
    return next(request);
  });
}
