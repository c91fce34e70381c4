import type { Call } from '../call.js';

/** `url` has been through the URL parser, so its origin ends at the first slash of its path. */
export function isTrusted(trustedOrigins: readonly string[], url: string): boolean {
  return trustedOrigins.some((origin) => url.startsWith(`${origin}/`));
}

/** Whether `url` is at the origin that the user called, which the call's own headers were meant for. */
export function isOriginalOrigin({ spec, request }: Call, url: string): boolean {
  const { followsLink, path } = spec;
  return followsLink !== path && url.startsWith(`${new URL(followsLink ?? request.url).origin}/`);
}
