import type { CallSpec } from '../request/call-spec.js';
import { resolveUrl } from '../request/url.js';
import type { ResolvedOptions } from '../resolve-options.js';

// The one place that decides what a request may carry. A chain starts at the URL that the user called, and goes on
// through redirects, next links and the tokens that resume them. Along it, trust can only fall: otherwise a stranger
// could send the client back, with its credentials, to a path of the stranger's choice.

/**
 * - `'full'`: the client's `auth` and headers, and the call's own headers.
 * - `'own'`: only the call's own headers. The user called an origin that the client doesn't trust.
 * - `'none'`: only the headers that describe the message.
 */
export type Trust = 'full' | 'own' | 'none';

/** A request in a chain. */
export interface Step {
  readonly url: string;
  readonly trust: Trust;
}

/** Where a call stands in its chain. */
export interface Chain {
  readonly trustedOrigins: readonly string[];
  /** Set where a server chose the call's URL: the step that led to it. */
  readonly before?: Step | undefined;
}

/** `url` has been through the URL parser, so its origin ends at the first slash of its path. */
const isAt = (origin: string, url: string): boolean => url.startsWith(`${origin}/`);

export const isSameOrigin = (one: string, other: string): boolean => isAt(new URL(one).origin, other);

/** The trust of a request to `url`. It comes after `before`, or else is the user's own choice. */
export function trustAt(url: string, chain: Chain, before = chain.before): Trust {
  if (before?.trust === 'none') return 'none';
  if (before?.trust === 'own') return isSameOrigin(before.url, url) ? 'own' : 'none';
  if (chain.trustedOrigins.some((origin) => isAt(origin, url))) return 'full';
  return before ? 'none' : 'own';
}

/** `called` is the URL of `spec.path`. */
export function chainOf(options: ResolvedOptions, { link, pathIsLink }: CallSpec, called: URL): Chain {
  // With no origin named, the user's own choice of URL is the one to trust.
  const trustedOrigins = options.trustedOrigins.length > 0 ? options.trustedOrigins : [called.origin];
  const url = `${called.origin}/`;
  const start: Chain = { trustedOrigins, before: pathIsLink ? { url, trust: 'full' } : undefined };
  if (!link) return start;
  return { trustedOrigins, before: { url, trust: link.anonymous ? 'none' : trustAt(url, start) } };
}

/** Whether the call's own secrets, such as a token among its parameters, may go to the link that it follows. */
export function mayCarrySecrets(options: ResolvedOptions, spec: CallSpec): boolean {
  const called = resolveUrl(spec.path, options.baseUrl);
  const { origin } = spec.link ? resolveUrl(spec.link.url, undefined) : called;
  return trustAt(`${origin}/`, chainOf(options, spec, called)) !== 'none';
}
