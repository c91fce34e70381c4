import { ParamError } from '../../common/errors.js';
import { ask, withoutSchemesFor } from '../auth/credential.js';
import { trustAt } from '../auth/trust.js';
import type { Call } from '../call.js';
import { ambient, isBrowser, uuid } from '../environment.js';
import { applyHeaders, setHeader } from './headers.js';
import type { PreparedRequest } from './prepared-request.js';

type HeaderMap = Map<string, string>;

/** Returns the header's name if the request has a key, whoever set it. */
function addIdempotencyKey(headers: HeaderMap, { spec, options }: Call): string | undefined {
  const option = options.given.idempotencyKey;
  const name = typeof option === 'string' ? option.toLowerCase() : 'idempotency-key';
  const key = spec.idempotencyKey ?? (Boolean(option) && (spec.method === 'POST' || spec.method === 'PATCH'));
  if (key && typeof key === 'string') setHeader(headers, name, key);
  else if (key && !headers.has(name)) setHeader(headers, name, spec.ownKey ?? uuid());
  return headers.has(name) ? name : undefined;
}

function addRequestId(headers: HeaderMap, { options }: Call): string | undefined {
  const { requestId: option = !isBrowser } = options.given;
  const given = headers.get('x-request-id')?.trim();
  if (!option || given) return given;
  const id = (option === true ? undefined : option()) ?? ambient.requestId?.() ?? uuid();
  setHeader(headers, 'x-request-id', id);
  return id;
}

/** Completes the request. The client's headers come first, then the endpoint's, then the call's. */
export async function prepareHeaders(call: Call): Promise<PreparedRequest> {
  const { options, spec, request } = call;
  const { body } = request;
  const headers = new Map(request.headers);
  if (!spec.returns || spec.returns === 'json') headers.set('accept', 'application/json');
  for (const layer of trustAt(request.url, request.chain) === 'full' ? options.headers : []) {
    applyHeaders(headers, typeof layer === 'function' ? await ask(layer) : layer);
  }
  // A client's content type, such as JSON:API's, speaks for its JSON and text bodies only.
  const keepsDefault =
    headers.has('content-type') && /^application\/json$|^text\/plain/.test(body?.type ?? '');
  if (body && !keepsDefault) headers.set('content-type', body.type);
  let { auth } = request;
  for (const layer of [...(spec.outerHeaders ?? []), spec.headers]) {
    // A header that the call or its endpoint names wins over the client's `auth` too.
    if (layer) auth = withoutSchemesFor(auth, applyHeaders(headers, layer));
  }
  if (body?.isMultipart) headers.set('content-type', body.type);
  if (body?.type === 'application/json' && /urlencoded|form-data/i.test(headers.get('content-type') ?? '')) {
    throw new ParamError(
      "The body is JSON, and its Content-Type says form: set format: 'form' or 'multipart'",
    );
  }
  const idempotencyHeader = addIdempotencyKey(headers, call);
  return { ...request, headers, auth, idempotencyHeader, requestId: addRequestId(headers, call) };
}
