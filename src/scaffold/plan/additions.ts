import { operationKey } from '../openapi/route.js';
import { itemsOf } from '../openapi/shape.js';
import { settledBy } from '../paging/find-numbered.js';
import { findPaginator, isPagedPost, listOf, signOfPages } from '../paging/find-walk.js';
import { LikelyPaginators } from '../paging/likely-paginators.js';
import type { ClassPlan, Endpoint } from './class-plan.js';
import type { Host, Resource } from './resource.js';

// What is added to methods once they have their names and results, so that it can change neither.

function isStreamed({ operation, choice: { entry, earlier }, sends }: Endpoint): boolean {
  const { stream } = operation.result;
  if (entry?.stream && !stream)
    throw entry.mistake(
      ['stream'],
      'the operation has no text/event-stream or NDJSON response; add one with an overlay, or remove the key',
    );
  if (!stream || sends) return false;
  return (
    entry?.stream ??
    (earlier ? earlier.method.returns.startsWith('Streamed') : stream.hasItemSchema && stream.isOnlyOffer)
  );
}

/** Gives each operation that can answer with a stream a `Streamed` method: its own, or a second one. */
export function addStreams(hosts: readonly (Host | Resource)[]): void {
  for (const host of hosts) {
    const { endpoints, earlier } = host.plan;
    for (const [index, endpoint] of [...endpoints.entries()]) {
      const { operation, name, role, sends, choice } = endpoint;
      const streamed = {
        ...endpoint,
        result: 'stream',
        response: undefined,
        sends: undefined,
        isReceipt: false,
      } as const;
      if (isStreamed(endpoint)) endpoints[index] = streamed;
      else if (operation.result.stream && role !== 'reload' && choice.entry?.stream !== false) {
        // A write of a record's attributes becomes a call that takes them as parameters.
        const isStatic = endpoint.isStatic || sends !== undefined;
        const pool = isStatic || !('members' in host) ? host.statics : host.members;
        const before = earlier?.methods?.find(
          (one) => one.role === 'stream' && one.operation === operationKey(operation),
        );
        endpoints.push({
          ...streamed,
          isStatic,
          role: 'stream',
          name: pool.claimFor(`method ${before?.name ?? ''}`, `${name}Stream`),
        });
      }
    }
  }
}

function listIn({ operation, response }: Endpoint) {
  return response && itemsOf(response.shape)
    ? { path: response.unwrap, shape: response.shape }
    : listOf(operation);
}

/** Lets each list that resolves to one response be walked too, or warns that it can't be. */
export function addWalks(plans: readonly ClassPlan[]): void {
  const all = plans.flatMap(({ endpoints }) => endpoints);
  for (const { operation, name } of all.filter((one) => one.sends && isPagedPost(one.operation))) {
    operation.warn(
      `this seems to be a list, but is a record's ${name}, which gives no pages; to settle it, set operations["${operationKey(operation)}"].static in kyrie.config.json`,
    );
  }
  const candidates = all
    .filter(
      ({ result, response, choice }) =>
        result !== 'action' &&
        result !== 'stream' &&
        !response?.paginator &&
        choice.entry?.paginate !== false,
    )
    .map((endpoint) => {
      const list = listIn(endpoint);
      return { endpoint, list, paginator: list && findPaginator(endpoint.operation, list) };
    });
  const likely = new LikelyPaginators([
    ...all.map(({ response }) => response?.paginator),
    ...candidates.map(({ paginator }) => paginator),
  ]);
  for (const { endpoint, list, paginator: own } of candidates) {
    const { operation } = endpoint;
    const sign = own ? undefined : signOfPages(operation);
    const paginator = own ?? (list && sign !== undefined ? likely.for(operation) : undefined);
    if (list && paginator) endpoint.walk = { ...list, paginator };
    else if (sign !== undefined)
      operation.warn(
        `${sign} suggests pages, but the document doesn't show how to walk them, so a call gives only one${settledBy(operation)}`,
      );
  }
}
