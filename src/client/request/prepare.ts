import { ParamError } from '../../common/errors.js';
import { percentDecoded } from '../../common/percent-decoded.js';
import { setBasic } from '../auth/basic.js';
import { ask, headerOf } from '../auth/credential.js';
import { encodeBody } from './body.js';
import type { Call } from '../call.js';
import { checkNumber } from '../check-option.js';
import { ambient, isBrowser, uuid } from '../environment.js';
import { applyHeaders, setHeader } from './headers.js';
import { encodeFields, flatten, queryObject } from './query.js';
import { mergeSearch, resolveUrl } from './url.js';

function searchFor({ settings, spec: { query, styles } }: Call): string {
  if (query instanceof URLSearchParams) return query.toString().replaceAll('+', '%20');
  const { arrayFormat = 'repeat' } = settings.options;
  const data = queryObject(query);
  if (Object.keys(data).length === 0) return '';
  return typeof arrayFormat === 'function'
    ? arrayFormat(data)
    : encodeFields(flatten(data, arrayFormat, styles));
}

/** A header that the call or its endpoint names wins over the client's `auth` too. */
function overrideAuth(call: Call, headers: readonly (string | undefined)[]): void {
  if (headers.length > 0) call.auth = call.auth.filter((auth) => !headers.includes(headerOf(auth)));
}

function prepareUrl(call: Call): void {
  const { spec } = call;
  const { baseUrl } = call.settings;
  const url = resolveUrl(spec.path, baseUrl);
  const search = searchFor(call);
  if (search) url.search = mergeSearch(url.search, search);
  // With no origin named, the user's own choice of URL is the one to trust.
  if (call.trustedOrigins.length === 0) call.trustedOrigins = [new URL(spec.followsLink ?? url).origin];
  // fetch refuses a URL with user info, so it goes as Basic credentials, and only to its own origin.
  const owner = url.username || url.password ? url : baseUrl;
  if (owner && (owner.username || owner.password) && owner.origin === url.origin) {
    setBasic(call.headers, percentDecoded(owner.username), percentDecoded(owner.password), call);
    if (owner === url && !spec.followsLink) overrideAuth(call, ['authorization']);
    url.username = url.password = '';
  }
  call.url = url.href;
}

function prepareBody(call: Call): void {
  const { settings, spec } = call;
  const { arrayFormat } = settings.options;
  if (spec.body !== undefined && (spec.method === 'GET' || spec.method === 'HEAD')) {
    throw new ParamError(`A ${spec.method} request can't have a body: use query`);
  }
  call.body = encodeBody(spec.body, {
    format: spec.format,
    arrayFormat: typeof arrayFormat === 'string' ? arrayFormat : 'repeat',
    styles: spec.styles,
    stringifyJson: settings.stringifyJson,
  });
}

function addIdempotencyKey(call: Call): void {
  const { spec, headers } = call;
  const option = call.settings.options.idempotencyKey;
  const name = typeof option === 'string' ? option.toLowerCase() : 'idempotency-key';
  const key = spec.idempotencyKey ?? (Boolean(option) && (spec.method === 'POST' || spec.method === 'PATCH'));
  if (key && typeof key === 'string') setHeader(headers, name, key);
  else if (key && !headers.has(name)) setHeader(headers, name, spec.ownKey ?? uuid());
  call.hasIdempotencyKey = headers.has(name);
}

function addRequestId(call: Call): void {
  const { requestId = !isBrowser } = call.settings.options;
  call.requestId = call.headers.get('x-request-id')?.trim();
  if (!requestId || call.requestId) return;
  call.requestId = (requestId === true ? undefined : requestId()) ?? ambient.requestId?.() ?? uuid();
  setHeader(call.headers, 'x-request-id', call.requestId);
}

/** Fixes the URL and body. It runs before any wait, so that later edits to the arguments don't reach the wire. */
export function prepareMessage(call: Call): void {
  checkNumber('timeout', call.timeout, 1);
  checkNumber('retry', call.retry.limit, 0);
  prepareUrl(call);
  prepareBody(call);
}

export async function prepareHeaders(call: Call): Promise<void> {
  const { settings, spec, headers, body } = call;
  if (!spec.returns || spec.returns === 'json') headers.set('accept', 'application/json');
  for (const layer of call.trusts(call.url) ? settings.headers : []) {
    applyHeaders(headers, typeof layer === 'function' ? await ask(layer) : layer);
  }
  // A client's content type, such as JSON:API's, speaks for its JSON and text bodies only.
  const keepsDefault =
    headers.has('content-type') && /^application\/json$|^text\/plain/.test(body?.type ?? '');
  if (body && !keepsDefault) headers.set('content-type', body.type);
  for (const layer of [...(spec.outerHeaders ?? []), spec.headers])
    overrideAuth(call, applyHeaders(headers, layer));
  if (body?.isMultipart) headers.set('content-type', body.type);
  if (body?.type === 'application/json' && /urlencoded|form-data/i.test(headers.get('content-type') ?? '')) {
    throw new ParamError(
      "The body is JSON, and its Content-Type says form: set format: 'form' or 'multipart'",
    );
  }
  addIdempotencyKey(call);
  addRequestId(call);
}
