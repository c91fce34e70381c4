import { DefinitionError } from '../../common/errors.js';
import { callOf } from '../send/context.js';
import { setHeader } from '../request/headers.js';
import type { Middleware } from '../middleware.js';
import { encodeFields } from '../request/query.js';
import { copyRequest } from '../request/request-copy.js';
import { mergeSearch } from '../request/url.js';
import { asBuiltIn, resolveCredential, type Credential } from './credential.js';

/** The key, and the name of the one place where it goes. */
export type ApiKeyOptions = { value: Credential } & (
  | { header: string; query?: never; cookie?: never }
  | { query: string; header?: never; cookie?: never }
  | { cookie: string; header?: never; query?: never }
);

/** An API key in a header, a query parameter or a cookie. */
export function apiKey({ header, query, cookie, value }: ApiKeyOptions): Middleware {
  const [name, ...others] = [header, query, cookie].filter(Boolean);
  if (!name || others.length > 0)
    throw new DefinitionError('apiKey takes exactly one of header, query and cookie');
  return asBuiltIn(header, async (request, next, context) => {
    const key = await resolveCredential(value, 'API key');
    context.addSecret(key);
    callOf(context)?.secrets.addKey(name);
    if (query) {
      const url = new URL(request.url);
      url.search = mergeSearch(url.search, encodeFields([[name, [key]]]));
      return next(copyRequest(request, { url }));
    }
    if (cookie) {
      const jar = request.headers.get('cookie')?.split(/;\s*/) ?? [];
      const kept = jar.filter((pair) => !pair.startsWith(`${name}=`));
      setHeader(request.headers, 'cookie', [...kept, `${name}=${key.replaceAll(';', '%3B')}`].join('; '));
    } else {
      setHeader(request.headers, name, key);
    }
    return next(request);
  });
}
