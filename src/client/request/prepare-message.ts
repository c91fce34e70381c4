import { ParamError } from '../../common/errors.js';
import { percentDecoded } from '../../common/percent-decoded.js';
import { basicHeader } from '../auth/basic.js';
import { withoutSchemesFor } from '../auth/credential.js';
import type { Call } from '../call.js';
import { checkNumber } from '../check-option.js';
import { retryPolicyOf } from '../send/retry-policy.js';
import { encodeBody, type Body } from './body.js';
import type { PreparedRequest } from './prepared-request.js';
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

/** Fixes the URL, and who may be trusted. */
export function prepareUrl(call: Call): PreparedRequest {
  const { spec, options } = call;
  const { baseUrl } = options;
  checkNumber('timeout', spec.timeout, 1);
  checkNumber('retry', retryPolicyOf(call).limit, 0);
  const url = resolveUrl(spec.path, baseUrl);
  const search = searchFor(call);
  if (search) url.search = mergeSearch(url.search, search);
  let { auth, trustedOrigins } = options;
  // With no origin named, the user's own choice of URL is the one to trust.
  if (trustedOrigins.length === 0) trustedOrigins = [new URL(spec.followsLink ?? url).origin];
  const headers = new Map<string, string>();
  // fetch refuses a URL with user info, so it goes as Basic credentials, and only to its own origin.
  const owner = url.username || url.password ? url : baseUrl;
  if (owner && (owner.username || owner.password) && owner.origin === url.origin) {
    const [user, password] = [percentDecoded(owner.username), percentDecoded(owner.password)];
    headers.set(
      'authorization',
      basicHeader(user, password, (secret) => call.secrets.addValue(secret)),
    );
    if (owner === url && !spec.followsLink) auth = withoutSchemesFor(auth, ['authorization']);
    url.username = url.password = '';
  }
  return { method: spec.method, url: url.href, headers, auth, trustedOrigins };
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
    stringifyJson: options.stringifyJson,
  });
}
