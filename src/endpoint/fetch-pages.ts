import { httpFailure } from '../client/response/http-failure.js';
import type { Reply } from '../client/response/reply.js';
import { send } from '../client/send/send.js';
import { PaginationError } from '../common/errors.js';
import { isList, isObject, ownProperty } from '../common/plain-object.js';
import { identityKey } from '../model/identity.js';
import { isRecord } from '../model/record-state.js';
import { collectionOf, type Collection } from '../pagination/collection.js';
import type { LoadedPage, PageStep } from '../pagination/page-source.js';
import type { Paginator } from '../pagination/paginator.js';
import { labelOf, settingsFor, type Invocation } from './invocation.js';
import { messageFor, type Message } from './message.js';
import { pageSpec, paramIn, type Spec } from './page-request.js';
import { markSecrets } from './page-secrets.js';
import { fixedTarget, itemsFrom, unexpected, unwrapped } from './read-data.js';
import { explain } from './refusal.js';

/** A paginator that makes the method's result itself. */
export interface Collector extends Paginator {
  collect?(invocation: Invocation): Collection<unknown>;
}

/** APIs built on Protocol Buffers leave an empty list out. Neither an error nor a wrong `unwrap` must pass for that. */
function omitsItsList(invocation: Invocation, body: unknown): boolean {
  const mayBeItem = (item: unknown): boolean => isObject(item) || !fixedTarget(invocation);
  const holdsItems = (value: unknown): boolean =>
    isList(value) ? value.some(mayBeItem) : isObject(value) && Object.values(value).some(holdsItems);
  const looksLikeError = (key: string): boolean => /^(err|message$|fault|ok$|success)/i.test(key);
  return isObject(body) && !holdsItems(body) && !Object.keys(body).some(looksLikeError);
}

/** Plain data has no class to name its id, so `id` stands for it. */
function identityOf(item: unknown): string | undefined {
  if (isRecord(item)) return identityKey(item);
  const id = ownProperty(item, 'id');
  return typeof id === 'string' || typeof id === 'number' || typeof id === 'bigint' ? String(id) : undefined;
}

function pageFrom(
  invocation: Invocation,
  reply: Reply,
  { spec: called, scope }: Message,
  spec: Spec,
  step: PageStep | undefined,
): LoadedPage<unknown> {
  const isBlank = reply.status === 204 || reply.status >= 300;
  const body = isBlank ? undefined : reply.json();
  const found = isBlank ? null : unwrapped(invocation, reply, body);
  const data = found === undefined && omitsItsList(invocation, body) ? null : found;
  if (data !== null && !isList(data)) throw unexpected(invocation, reply, data, 'a list');
  const items = itemsFrom(invocation, reply, data ?? [], scope);
  const info = reply.info();
  const param = (name: string): unknown =>
    ownProperty(step?.params, name) ??
    paramIn(spec, name) ??
    new URL(info.url).searchParams.get(name) ??
    undefined;
  let scrub: ((text: string) => string) | undefined;
  return {
    wire: { ...info, body, items: data ?? [], param },
    items,
    identities: items.map(identityOf),
    resolve(text) {
      const link = reply.resolveLink(text);
      if (!link) throw new PaginationError("the next page's link is not an HTTP URL");
      return { url: link.url, anonymous: link.anonymous ? true : undefined };
    },
    withoutSecrets: (url) =>
      markSecrets(
        url,
        (name, value) => paramIn(called, name) === value && (scrub ??= reply.scrubber())(value) !== value,
      ),
    describe: () => reply.describe(),
  };
}

/** `throwOn` can't let a later page fail in silence. Only a 404 after a counted page stands for the end. */
const cutsWalkShort = ({ status }: Reply, paginator: Paginator): boolean =>
  status >= 300 && !(status === 404 && paginator.first);

/** Runs a `Paged` endpoint. A bad parameter fails the walk, as every other failure does. */
export function fetchPages(invocation: Invocation, paginator: Collector): Collection<unknown> {
  if (paginator.collect) return paginator.collect(invocation);
  let composed: Message | undefined;
  const message = (): Message => (composed ??= messageFor(invocation));
  return collectionOf({
    label: labelOf(invocation),
    paginator,
    signal: invocation.options.signal,
    param: (name) => paramIn(message().spec, name),
    async load(step, signal) {
      const spec = { ...pageSpec(invocation, message().spec, paginator, step), signal };
      return send(settingsFor(invocation), spec, {
        read(reply) {
          if (step && cutsWalkShort(reply, paginator)) throw httpFailure(reply);
          return pageFrom(invocation, reply, message(), spec, step);
        },
        refused: (reply, failure) => explain(invocation, reply, failure),
      });
    },
  });
}
