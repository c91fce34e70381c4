import { ParamError } from '../common/errors.js';
import { percentDecoded } from '../logging/secret-text.js';
import { basic } from './auth/basic.js';
import { encodeBody } from './body.js';
import type { Call } from './call.js';
import { ambient, isBrowser, uuid } from './environment.js';
import { applyHeaders, setHeader } from './headers.js';
import { encodeFields, flatten, queryObject } from './query.js';
import { checkNumber } from './settings.js';
import { mergeSearch, resolveUrl } from './url.js';

function prepareUrl(call: Call): void {
  const { settings, spec } = call;
  const { baseUrl } = settings;
  const url = resolveUrl(spec.path, baseUrl);
  const { arrayFormat = 'repeat' } = settings.options;
  const query = queryObject(spec.query);
  if (Object.keys(query).length > 0) {
    const search =
      typeof arrayFormat === 'function'
        ? arrayFormat(query)
        : encodeFields(flatten(query, arrayFormat, spec.styles));
    url.search = mergeSearch(url.search, search);
  }
  // With no origin named, the user's own choice of URL is the one to trust.
  if (call.trustedOrigins.length === 0) call.trustedOrigins = [new URL(spec.followsLink ?? url).origin];
  // fetch refuses a URL with user info, so it goes as Basic credentials, and only to its own origin.
  const owner = url.username || url.password ? url : baseUrl;
  if (owner && (owner.username || owner.password) && owner.origin === url.origin) {
    const [user, password] = [percentDecoded(owner.username), percentDecoded(owner.password)];
    call.addSecret(user);
    if (call.trusts(`${url.origin}/`)) call.auth = [basic(user, password), ...call.auth];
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
  const name = typeof option === 'string' ? option : 'Idempotency-Key';
  const key = spec.idempotencyKey ?? (Boolean(option) && (spec.method === 'POST' || spec.method === 'PATCH'));
  if (key && typeof key === 'string') setHeader(headers, name, key);
  else if (key && !headers.has(name)) setHeader(headers, name, uuid());
  call.hasIdempotencyKey = headers.has(name);
}

function addRequestId(call: Call): void {
  const { requestId = !isBrowser } = call.settings.options;
  call.requestId = call.headers.get('x-request-id') ?? undefined;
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
    applyHeaders(headers, typeof layer === 'function' ? await layer() : layer);
  }
  // A client's content type, such as JSON:API's, speaks for its JSON and text bodies only.
  const keepsDefault =
    headers.has('content-type') && /^(application\/json|text\/plain)/.test(body?.type ?? '');
  if (body && !keepsDefault) headers.set('content-type', body.type);
  for (const layer of [...(spec.outerHeaders ?? []), spec.headers]) applyHeaders(headers, layer);
  if (body?.isMultipart) headers.set('content-type', body.type);
  addIdempotencyKey(call);
  addRequestId(call);
}
