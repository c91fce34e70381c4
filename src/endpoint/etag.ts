import type { CallSpec } from '../client/request/call-spec.js';
import type { Reply } from '../client/response/reply.js';
import { stateOf, type Tracked } from '../model/record-state.js';
import { isOwnAddress, optionsOf } from './endpoint.js';
import type { Invocation } from './invocation.js';

function conditionFor({ endpoint, plan }: Invocation, record: Tracked): Record<string, string> {
  const { etag, etagAt = 0, receivedAt } = stateOf(record);
  if (!etag || !optionsOf(plan).etag || endpoint.name === 'create') return {};
  if (endpoint.verb === 'GET') {
    // A 304 would vouch for data that came from elsewhere since, such as a late webhook's.
    const isAsTagged = [...(receivedAt?.values() ?? [])].every((time) => time <= etagAt);
    return isOwnAddress(endpoint, plan) && isAsTagged ? { 'if-none-match': etag } : {};
  }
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
  if (isAboutRecord && (etag || reply.status !== 304))
    Object.assign(stateOf(record), { etag, etagAt: reply.sentAt });
}

/** Keeps the tag of a call's result. Through a store, that may be a record which was loaded or edited before. */
export function noteResultEtag(record: Tracked, reply: Reply): void {
  const state = stateOf(record);
  const etag = reply.response.headers.get('etag') ?? undefined;
  if (!etag && !state.etag) return;
  const isNewest = reply.sentAt > Math.max(state.writtenAt ?? 0, state.etagAt ?? 0);
  // An edit keeps the tag of the version that it was made on, so that its save still meets the conflict.
  if (isNewest && (!state.etag || etag === state.etag || !record.isDirty))
    Object.assign(state, { etag, etagAt: reply.sentAt });
}
