import { withoutCredentials } from '../auth/anonymous.js';
import { trustAt } from '../auth/trust.js';
import type { Call } from '../call.js';
import type { Link } from '../request/call-spec.js';
import { withoutDefaults } from '../request/default-query.js';
import { parseUrl } from '../request/url.js';

/** A link in the response from `base`, fit to be stored: without the credentials that following it adds again. */
export function resolveLink(text: string, base: string, call: Call): Link | undefined {
  const url = parseUrl(text, base);
  if (!url) return undefined;
  url.username = url.password = '';
  const { chain } = call.request;
  const last = call.attempt?.step ?? { url: base, trust: trustAt(call.request.url, chain) };
  const href = call.secrets.withoutAuthParams(url.href);
  const bare =
    trustAt(href, chain, last) === 'full'
      ? withoutDefaults(href, call.options.defaultQuery)
      : withoutCredentials(href, call);
  return { url: bare.href, anonymous: last.trust === 'none' };
}
