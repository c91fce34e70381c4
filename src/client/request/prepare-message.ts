import { ParamError } from '../../common/errors.js';
import { percentDecoded } from '../../common/percent-decoded.js';
import { basicHeader } from '../auth/basic.js';
import { withoutSchemesFor } from '../auth/credential.js';
import { chainOf, trustAt, type Chain } from '../auth/trust.js';
import type { Call } from '../call.js';
import { checkNumber } from '../check-option.js';
import type { ResolvedOptions } from '../resolve-options.js';
import { retryPolicyOf } from '../send/retry-policy.js';
import { encodeBody, type Body } from './body.js';
import type { Link } from './call-spec.js';
import { withoutDefaults } from './default-query.js';
import { noHeaders, type PreparedRequest } from './prepared-request.js';
import { encodeFields, flatten, queryObject } from './query.js';
import { mergeSearch, resolveUrl } from './url.js';

function searchFor({ options, spec: { query, styles } }: Call): string {
  if (query instanceof URLSearchParams) return query.toString().replaceAll('+', '%20');
  const { arrayFormat = 'repeat' } = options.given;
  const data = queryObject(query);
  if (Object.keys(data).length === 0) return '';
  return typeof arrayFormat === 'function'
    ? arrayFormat(data)
    : encodeFields(flatten(data, arrayFormat, styles));
}

/** A link gets the client's default parameters once, whether or not the server repeated them. */
function linkedUrl(link: Link, chain: Chain, { baseUrl, defaultQuery }: ResolvedOptions): URL {
  const url = resolveUrl(link.url, undefined);
  url.username = url.password = '';
  if (defaultQuery.pairs.length === 0 || trustAt(url.href, chain) !== 'full') return url;
  // ky adds its own afterwards.
  const bare = withoutDefaults(url.href, defaultQuery);
  if (baseUrl?.search) bare.search = mergeSearch(baseUrl.search, bare.search);
  return bare;
}

const hasUserInfo = (url: URL | undefined): url is URL => Boolean(url?.username || url?.password);

/** Fixes the URL, and whom the call may trust. */
export function prepareUrl(call: Call): PreparedRequest {
  const { spec, options } = call;
  const { method } = spec;
  checkNumber('timeout', spec.timeout, 1);
  checkNumber('retry', retryPolicyOf(call).limit, 0);
  if (method === 'TRACE')
    throw new ParamError(
      "TRACE can't be sent: the Fetch standard forbids it, as its answer repeats the credentials",
    );
  const called = resolveUrl(spec.path, options.baseUrl);
  const chain = chainOf(options, spec, called);
  const url = spec.link ? linkedUrl(spec.link, chain, options) : called;
  const search = searchFor(call);
  if (search) url.search = mergeSearch(url.search, search);
  const owner = [called, options.baseUrl].find(hasUserInfo);
  if (owner?.origin !== url.origin)
    return { method, url: url.href, headers: noHeaders, auth: options.auth, chain };
  // fetch refuses a URL with user info, so it goes as Basic credentials, and only to its own origin.
  const [user, password] = [percentDecoded(owner.username), percentDecoded(owner.password)];
  const userInfoHeader = basicHeader(user, password, (secret) => call.secrets.addValue(secret));
  const auth =
    owner === called && !spec.pathIsLink ? withoutSchemesFor(options.auth, ['authorization']) : options.auth;
  url.username = url.password = '';
  return {
    method,
    url: url.href,
    headers: new Map([['authorization', userInfoHeader]]),
    auth,
    chain,
    userInfoHeader,
  };
}

export function prepareBody({ options, spec }: Call): Body | undefined {
  if (spec.body === undefined) return undefined;
  if (spec.method === 'GET' || spec.method === 'HEAD') {
    throw new ParamError(`A ${spec.method} request can't have a body: use query`);
  }
  const { arrayFormat } = options.given;
  return encodeBody(spec.body, {
    format: spec.format,
    arrayFormat: typeof arrayFormat === 'string' ? arrayFormat : 'repeat',
    styles: spec.styles,
    form: spec.form,
    stringifyJson: options.stringifyJson,
  });
}
