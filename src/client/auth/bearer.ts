import { callOf } from '../send/context.js';
import { setHeader } from '../request/headers.js';
import type { Middleware } from '../middleware.js';
import { canResend, copyRequest, discard, withSource } from '../request/request-copy.js';
import { asBuiltIn, ask, resolveCredential, type Credential } from './credential.js';

export interface BearerOptions {
  /**
   * Runs once for all the calls that meet a 401 together, and each is then repeated once. It returns the new
   * token, or stores it where the token function will find it.
   */
  refresh?: (() => unknown) | undefined;
}

/** `Authorization: Bearer`. */
export function bearer(token: Credential, { refresh }: BearerOptions = {}): Middleware {
  /** The token that `refresh` returned. It holds until the token function gives another than it did then. */
  let replacement: { stale: string; fresh: string } | undefined;
  let finishedRefreshes = 0;
  let isRefreshing = false;
  let latestRefresh: Promise<void> | undefined;

  async function renew(source: () => unknown, stale: string): Promise<void> {
    isRefreshing = true;
    try {
      const fresh = await ask(source);
      replacement = typeof fresh === 'string' ? { stale, fresh } : undefined;
    } finally {
      isRefreshing = false;
      finishedRefreshes++;
    }
  }

  return asBuiltIn('authorization', async (given, next, context) => {
    const authorize = async (request: Request): Promise<string> => {
      const stored = await resolveCredential(token, 'bearer token', refresh !== undefined);
      const value = replacement?.stale === stored ? replacement.fresh : stored;
      context.addSecret(value);
      if (value) setHeader(request.headers, 'authorization', `Bearer ${value}`);
      return stored;
    };
    const call = callOf(context);
    const request = refresh ? await withSource(given, call?.request.body?.content) : given;
    const refreshesBefore = finishedRefreshes;
    const stored = await authorize(request);
    const response = await next(request);
    if (response.status !== 401 || !refresh || call?.isForCredential) return response;
    const repeats = canResend(request);
    if (repeats) discard(response);
    // A 401 that arrives after a refresh, for a request from before it, needs no refresh of its own.
    if (!isRefreshing && finishedRefreshes === refreshesBefore) latestRefresh = renew(refresh, stored);
    await latestRefresh;
    if (!repeats) return response;
    const repeat = copyRequest(request);
    await authorize(repeat);
    return next(repeat);
  });
}
