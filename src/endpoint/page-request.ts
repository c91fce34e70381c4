import { mayCarrySecrets } from '../client/auth/trust.js';
import { scalarText } from '../client/request/query.js';
import { isAbsolute } from '../client/request/url.js';
import { PaginationError } from '../common/errors.js';
import { isObject, isPlainObject, ownProperty, readPath, type PlainObject } from '../common/plain-object.js';
import type { PageStep } from '../pagination/page-source.js';
import type { Paginator } from '../pagination/paginator.js';
import { sendsBody } from './endpoint.js';
import { labelOf, settingsFor, type Invocation } from './invocation.js';
import type { Message } from './message.js';
import { restoreSecrets } from './page-secrets.js';
import { parameterFor } from './parameters.js';

export type Spec = Message['spec'];

/** `page[number]` and `{ page: { number } }` are one parameter. */
const stepsOf = (name: string): string[] =>
  /^[^[\]]+(\[[^[\]]+\])+$/.test(name) ? name.split(/[[\]]+/).filter(Boolean) : [name];

/** The value of a parameter in a request, by its wire name. */
export function paramIn(spec: Spec, name: string): unknown {
  const find = (holder: unknown): unknown =>
    ownProperty(holder, name) ?? readPath(holder, stepsOf(name).join('.'));
  const inHeaders = (): unknown =>
    [spec.headers, ...(spec.outerHeaders ?? [])].map((headers) => ownProperty(headers, name)).find(Boolean);
  return find(spec.query) ?? find(spec.body) ?? inHeaders();
}

function withParam(holder: unknown, [step = '', ...rest]: string[], value: unknown): PlainObject {
  const inner = rest.length > 0 ? withParam(ownProperty(holder, step), rest, value) : value;
  return { ...(isObject(holder) && holder), [step]: inner };
}

/** Where the endpoint declares the parameter with this wire name, or else where its payload goes. */
function placeOf({ endpoint, plan }: Invocation, spec: Spec, wireName: string): Paginator['in'] {
  const { query = [], paramOptions = {} } = endpoint.options;
  const [outer = ''] = stepsOf(wireName);
  const declared = [...query, ...Object.keys(paramOptions)]
    .map((name) => parameterFor(name, endpoint, plan))
    .find((each) => each.wireName === wireName || each.wireName === outer)?.in;
  if (declared === 'query' || declared === 'header') return declared;
  const hasRoom = sendsBody(endpoint) && spec.method !== 'GET' && isPlainObject(spec.body ?? {});
  return hasRoom && !query.includes(wireName) && !Object.hasOwn(spec.query, outer) ? 'body' : 'query';
}

function withParams(invocation: Invocation, given: Spec, paginator: Paginator, params: PlainObject): Spec {
  const spec = { ...given };
  for (const [name, value] of Object.entries(params)) {
    const steps = Object.hasOwn(spec.query, name) ? [name] : stepsOf(name);
    const place = paginator.in ?? placeOf(invocation, spec, name);
    if (place === 'query') spec.query = withParam(spec.query, steps, value);
    else if (place === 'header')
      spec.outerHeaders = [...(spec.outerHeaders ?? []), { [name]: scalarText(value, name) }];
    else if (isPlainObject(spec.body ?? {})) spec.body = withParam(spec.body, steps, value);
    else throw new PaginationError(`${labelOf(invocation)}: "${name}" can't go in a body that is no object`);
  }
  return spec;
}

/** The request for one page. `spec` is the call as the user made it. */
export function pageSpec(
  invocation: Invocation,
  spec: Spec,
  paginator: Paginator,
  step: PageStep = {},
): Spec {
  const { url, anonymous, params = {} } = step;
  if (url === undefined) {
    const unset = Object.entries(paginator.first ?? {}).filter(([name]) => paramIn(spec, name) === undefined);
    return withParams(invocation, spec, paginator, { ...Object.fromEntries(unset), ...params });
  }
  const label = labelOf(invocation);
  if (!isAbsolute(url)) throw new PaginationError(`${label}: the page's URL is not an HTTP URL`);
  const asGet = paginator.method && { method: paginator.method, body: undefined, format: undefined };
  const linked = { ...spec, ...asGet, query: {}, link: { url, anonymous } };
  const restored = restoreSecrets(url, (name) => {
    const value = mayCarrySecrets(settingsFor(invocation), linked) ? paramIn(spec, name) : undefined;
    if (value !== undefined) return scalarText(value, name);
    throw new PaginationError(
      `${label}: the token in \`from\` leaves out the secret "${name}". The call must give it, and the page's origin be trusted`,
    );
  });
  return withParams(invocation, { ...linked, link: { url: restored, anonymous } }, paginator, params);
}
