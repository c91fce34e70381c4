import type { CallSpec } from '../client/request/call-spec.js';
import type { Reply } from '../client/response/reply.js';
import { stateOf, type Tracked } from '../model/record-state.js';
import { isOwnAddress, optionsOf } from './endpoint.js';
import type { Invocation } from './invocation.js';

function conditionFor({ endpoint, plan }: Invocation, record: Tracked): Record<string, string> {
  const { etag } = stateOf(record);
  if (!etag || !optionsOf(plan).etag || endpoint.name === 'create') return {};
  if (endpoint.verb === 'GET') return isOwnAddress(endpoint, plan) ? { 'if-none-match': etag } : {};
  if (optionsOf(plan).etag === 'reload') return {};
  // If-Match compares strongly, so a weak tag would fail every write.
  return etag.startsWith('W/') ? {} : { 'if-match': etag };
}

/** Makes a call depend on the version that the record holds. The user's own headers win. */
export function addCondition(invocation: Invocation, record: Tracked, spec: CallSpec): void {
  spec.outerHeaders = [conditionFor(invocation, record), ...(spec.outerHeaders ?? [])];
}

/** Keeps the tag of the record's latest version. A write that gives none has outdated the old one. */
export function noteEtag(
  { endpoint, plan }: Invocation,
  record: Tracked,
  reply: Reply,
  holdsRecord: boolean,
): void {
  const isAboutRecord = isOwnAddress(endpoint, plan) || (endpoint.verb !== 'GET' && holdsRecord);
  const etag = reply.response.headers.get('etag') ?? undefined;
  if (isAboutRecord && (etag || reply.status !== 304)) stateOf(record).etag = etag;
}
