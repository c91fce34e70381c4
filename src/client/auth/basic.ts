import { ParamError } from '../../common/errors.js';
import type { Middleware } from '../middleware.js';
import { asBuiltIn, base64, resolveCredential, type Credential } from './credential.js';

/** HTTP Basic authentication, in UTF-8. */
export function basic(user: Credential, password: Credential): Middleware {
  return asBuiltIn(async (request, next, context) => {
    const name = await resolveCredential(user, 'Basic user name', true);
    const secret = await resolveCredential(password, 'Basic password', true);
    if (name.includes(':')) throw new ParamError("A Basic user name can't hold a colon");
    const encoded = base64(new TextEncoder().encode(`${name}:${secret}`));
    // Some APIs take their key as the user name, with an empty or token password.
    context.addSecret(secret.length > 1 ? secret : name);
    context.addSecret(encoded);
    request.headers.set('authorization', `Basic ${encoded}`);
    return next(request);
  });
}
