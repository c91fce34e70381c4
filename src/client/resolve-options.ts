import type { KyInstance, Options as KyOptions } from 'ky';
import { DefinitionError } from '../common/errors.js';
import { parseJson, stringifyJson } from '../common/json.js';
import { withPlainNumbers } from '../common/spelling.js';
import { parseFilters, type Filters } from '../logging/filters.js';
import { isBuiltIn } from './auth/credential.js';
import { checkFunctions, checkNumber } from './check-option.js';
import { adapterOf, type Adapter } from './transport/adapter.js';
import { Limiter } from './send/limiter.js';
import type { Middleware } from './middleware.js';
import type { RateLimit } from './send/rate-limit.js';
import type { ClientOptions, ThrowOn, Transport } from './options.js';
import { mergeRetry, type RetryOptions } from './retry-options.js';
import { defaultQueryOf, type DefaultQuery } from './request/default-query.js';
import { parseOptionUrl, parseUrl } from './request/url.js';

/** A client's options, checked and with their defaults. */
export interface ResolvedOptions {
  /** As the user gave them, over those of the client that this one extends. */
  readonly given: ClientOptions;
  readonly baseUrl: URL | undefined;
  readonly defaultQuery: DefaultQuery;
  readonly trustedOrigins: readonly string[];
  /** The `headers` of the client and of those that it extends, outermost first. */
  readonly headers: readonly ClientOptions['headers'][];
  readonly auth: readonly Middleware[];
  readonly middleware: readonly Middleware[];
  readonly timeout: number | false;
  readonly totalTimeout: number | false;
  readonly retry: RetryOptions;
  readonly limiter: Limiter | undefined;
  readonly rateLimit: RateLimit | undefined;
  readonly throws: (status: number) => boolean;
  readonly parseJson: (text: string) => unknown;
  readonly stringifyJson: (value: unknown) => string;
  readonly maxResponseSize: number;
  readonly filters: Filters;
  readonly fetch: Transport | undefined;
  /** Set where `fetch` is one of Kyrie's own transports. */
  readonly adapter: Adapter | undefined;
  /** The user's ky instance, less the options that Kyrie takes over. */
  readonly ky: KyInstance | undefined;
  /** No middleware, auth or hook of the user's sees a response. */
  readonly keepsResponsesPrivate: boolean;
}

const usuallyThrows = (status: number): boolean => status >= 300 && status !== 304;

function throwsOn(rule: ThrowOn = {}): (status: number) => boolean {
  if (typeof rule === 'function') return rule;
  const { on, except = [] } = rule;
  // Whoever adds a 207 doesn't mean to let a 500 through.
  const keepsUsual = !on || (on.length > 0 && !on.some(usuallyThrows));
  return (status) =>
    (on?.includes(status) || (keepsUsual && usuallyThrows(status))) && !except.includes(status);
}

/** Splits a user's ky instance into the options that Kyrie takes over, and an instance with the rest. */
function takeOver(given: KyInstance | undefined): { ky: KyInstance | undefined; defaults: KyOptions } {
  let defaults: KyOptions = {};
  const ky = given?.extend((found) => {
    defaults = found;
    return { headers: undefined, retry: undefined, maxResponseSize: undefined };
  });
  return { ky, defaults };
}

export function resolveOptions(own: ClientOptions, parent?: ResolvedOptions): ResolvedOptions {
  const options = { ...parent?.given, ...own };
  const { ky, defaults } = takeOver(options.ky);
  const base =
    options.baseUrl ?? (defaults.prefix ? parseUrl(defaults.prefix, defaults.baseUrl) : defaults.baseUrl);
  const baseUrl = base === undefined ? undefined : parseOptionUrl(base, 'baseUrl');
  const trusted =
    options.trustedOrigins?.map((origin) => parseOptionUrl(origin, 'Each of trustedOrigins')) ?? [];
  const auth = [options.auth ?? []].flat();
  const middleware = [...(parent?.middleware ?? []), ...(own.middleware ?? [])];
  const kyLimit = typeof defaults.retry === 'object' ? defaults.retry.limit : defaults.retry;
  const retry = mergeRetry(parent?.retry ?? { limit: kyLimit }, own.retry);
  checkFunctions('auth', auth);
  checkFunctions('middleware', middleware);
  checkFunctions('fetch', options.fetch ?? []);
  checkFunctions('retry.delay', retry.delay ?? []);
  checkNumber('retry', retry.limit, 0);
  for (const name of ['timeout', 'totalTimeout', 'concurrency'] as const) checkNumber(name, options[name], 1);
  checkNumber('maxResponseSize', options.maxResponseSize, 0);
  const { rateLimit } = options;
  const fetch = options.fetch ?? defaults.fetch;
  const ownStringify = options.stringifyJson ?? defaults.stringifyJson;
  if (rateLimit && typeof rateLimit.acquire !== 'function') {
    throw new DefinitionError('rateLimit takes the result of rateLimit({ requests, per })');
  }
  return {
    given: options,
    baseUrl,
    defaultQuery: defaultQueryOf(baseUrl, defaults),
    trustedOrigins: [baseUrl ?? [], trusted].flat().map(({ origin }) => origin),
    headers: [...(parent?.headers ?? []), own.ky && defaults.headers, own.headers].filter(Boolean),
    auth,
    middleware,
    timeout: options.timeout ?? defaults.timeout ?? 30_000,
    totalTimeout: options.totalTimeout ?? defaults.totalTimeout ?? false,
    retry,
    limiter:
      'concurrency' in own ? (own.concurrency ? new Limiter(own.concurrency) : undefined) : parent?.limiter,
    rateLimit,
    throws: throwsOn(options.throwOn),
    parseJson: options.parseJson ?? parseJson,
    // A user's function knows nothing of exact numbers.
    stringifyJson: ownStringify ? (value) => ownStringify(withPlainNumbers(value)) : stringifyJson,
    maxResponseSize: options.maxResponseSize ?? defaults.maxResponseSize ?? 256 * 2 ** 20,
    filters: parseFilters(typeof options.log === 'object' ? options.log : {}),
    fetch,
    adapter: adapterOf(fetch),
    ky,
    keepsResponsesPrivate: !options.ky && middleware.length === 0 && auth.every(isBuiltIn),
  };
}
