import type { Reply } from '../client/response/reply.js';
import { send } from '../client/send/send.js';
import { isAbsolute } from '../client/request/url.js';
import { PaginationError } from '../common/errors.js';
import { isList, isObject, own, readPath, type PlainObject } from '../common/plain-object.js';
import { collectionOf, type Collection } from '../pagination/collection.js';
import type { LoadedPage } from '../pagination/page-source.js';
import type { PageRequest, Paginator } from '../pagination/paginator.js';
import { sendsBody } from './endpoint.js';
import { labelOf, settingsFor, type Invocation } from './invocation.js';
import { messageFor, type Message } from './message.js';
import { fixedTarget, itemsFrom, unexpected, unwrapped } from './read-data.js';
import { explain } from './refusal.js';

type Spec = Message['spec'];

/** `page[number]` and `{ page: { number } }` are one parameter. */
const stepsOf = (name: string): string[] =>
  /^[^[\]]+(\[[^[\]]+\])+$/.test(name) ? name.split(/[[\]]+/).filter(Boolean) : [name];

function paramIn(spec: Spec, name: string): unknown {
  const find = (holder: unknown): unknown => own(holder, name) ?? readPath(holder, stepsOf(name).join('.'));
  return find(spec.query) ?? find(spec.body);
}

function withParam(holder: unknown, [step = '', ...rest]: string[], value: unknown): PlainObject {
  const inner = rest.length > 0 ? withParam(own(holder, step), rest, value) : value;
  return { ...(isObject(holder) && holder), [step]: inner };
}

/** Puts a paginator's parameters where the payload goes. */
function withParams({ endpoint }: Invocation, given: Spec, params: PlainObject): Spec {
  const spec = { ...given };
  const hasBody = sendsBody(endpoint);
  for (const [name, value] of Object.entries(params)) {
    const steps = Object.hasOwn(spec.query, name) ? [name] : stepsOf(name);
    const inQuery =
      !hasBody || endpoint.options.query?.includes(name) || Object.hasOwn(spec.query, steps[0] ?? '');
    if (inQuery || isList(spec.body)) spec.query = withParam(spec.query, steps, value);
    else spec.body = withParam(spec.body, steps, value);
  }
  return spec;
}

function specFor(
  invocation: Invocation,
  spec: Spec,
  paginator: Paginator,
  request: PageRequest | undefined,
): Spec {
  if (request?.url !== undefined) {
    if (!isAbsolute(request.url))
      throw new PaginationError(`${labelOf(invocation)}: the page's URL is not an HTTP URL`);
    const linked = { ...spec, query: {}, link: { url: request.url } };
    return withParams(invocation, linked, request.params ?? {});
  }
  const unset = Object.entries(paginator.first ?? {}).filter(([name]) => paramIn(spec, name) === undefined);
  return withParams(invocation, spec, { ...Object.fromEntries(unset), ...request?.params });
}

const holdsList = (value: unknown): boolean =>
  isList(value) || (isObject(value) && Object.values(value).some(holdsList));

/** APIs built on Protocol Buffers leave an empty list out. An error with status 200 must not pass for that. */
function omitsItsList(body: unknown): boolean {
  return (
    isObject(body) &&
    !holdsList(body) &&
    !Object.keys(body).some((key) => /^(err|message|fault|ok$|success)/i.test(key))
  );
}

function pageFrom(invocation: Invocation, reply: Reply, spec: Spec, { scope }: Message): LoadedPage<unknown> {
  const { status } = reply;
  const isBlank = status === 204 || status >= 300;
  const body = isBlank ? undefined : reply.json();
  const found = isBlank ? null : unwrapped(invocation, reply, body);
  const data = found === undefined && omitsItsList(body) ? null : found;
  if (data !== null && !isList(data)) throw unexpected(invocation, reply, data, 'a list');
  const items = data ?? [];
  const info = reply.info();
  const idKey = fixedTarget(invocation)?.id?.readKey ?? 'id';
  const idOf = (item: unknown): unknown =>
    typeof own(item, idKey) === 'object' ? undefined : own(item, idKey);
  const param = (name: string): unknown =>
    paramIn(spec, name) ?? new URL(info.url).searchParams.get(name) ?? undefined;
  return {
    wire: { ...info, body, items, param },
    items: itemsFrom(invocation, reply, items, scope),
    ids: items.map(idOf),
    resolve(link) {
      const url = reply.resolveLink(link)?.url;
      if (!url) throw new PaginationError("the next page's link is not an HTTP URL");
      return url;
    },
    describe: () => reply.describe(),
  };
}

/** Runs a `Paged` endpoint. A bad parameter fails the walk, as every other failure does. */
export function fetchPages(invocation: Invocation, paginator: Paginator): Collection<unknown> {
  let message: Message | undefined;
  return collectionOf({
    label: labelOf(invocation),
    paginator,
    signal: invocation.options.signal,
    async load(request, signal) {
      const ready = (message ??= messageFor(invocation));
      const spec = { ...specFor(invocation, ready.spec, paginator, request), signal };
      return send(settingsFor(invocation), spec, {
        read: (reply) => pageFrom(invocation, reply, spec, ready),
        refused: (reply, failure) => explain(invocation, reply, failure),
      });
    },
  });
}
