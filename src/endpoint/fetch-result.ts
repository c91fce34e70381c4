import type { Reply } from '../client/reply.js';
import { rememberResponse } from '../client/responses.js';
import { send } from '../client/send.js';
import { isList } from '../common/plain-object.js';
import { Checkpoint } from '../model/changes.js';
import type { Scope } from '../model/convert/decode.js';
import { isRecord, notify, stateOf } from '../model/record-state.js';
import { isOwnAddress } from './endpoint.js';
import { settingsFor, type Invocation } from './invocation.js';
import { messageFor } from './message.js';
import {
  checkIsRecord,
  decoding,
  instanceFrom,
  itemsFrom,
  targetOf,
  unexpected,
  unwrapped,
} from './read-data.js';
import { explain } from './refusal.js';

function dataFrom(invocation: Invocation, reply: Reply, scope: Scope): unknown {
  const { endpoint, record } = invocation;
  const body = reply.json();
  const data = unwrapped(invocation, reply, body);
  if (isList(data)) return itemsFrom(invocation, reply, data, scope);
  if (data === undefined && body !== undefined) throw unexpected(invocation, reply, data, 'data');
  const plan = targetOf(invocation, data);
  // A linked resource may be one that isn't there.
  if (!plan || (data === null && endpoint.options.returns)) return data;
  checkIsRecord(invocation, reply, plan, data);
  const result = decoding(reply, () => instanceFrom(plan, data, scope, reply.info()));
  // The ETag of a search or a link may be that of its own address, and not the record's.
  const isItsOwn = !record || endpoint.verb !== 'GET' || isOwnAddress(endpoint, plan);
  if (isRecord(result) && isItsOwn) stateOf(result).etag = reply.response.headers.get('etag') ?? undefined;
  return result;
}

function resultFrom(invocation: Invocation, reply: Reply, scope: Scope): unknown {
  const { returns } = invocation.endpoint.options;
  if (returns === 'void') return undefined;
  if (returns === 'response') return { data: reply.jsonOrText(), text: reply.text, ...reply.info() };
  if (returns === 'text' || returns === 'blob' || returns === 'stream') return reply.read(returns);
  // A failure that `throwOn` lets through holds no record.
  if (reply.status >= 300) return returns === 'json' ? reply.jsonOrText() : undefined;
  return dataFrom(invocation, reply, scope);
}

/** Runs an endpoint that resolves to what the server sent: `One` or `Many`. */
export async function fetchResult(invocation: Invocation): Promise<unknown> {
  const { endpoint, record } = invocation;
  const settings = settingsFor(invocation);
  const { spec, sent, scope } = messageFor(invocation);
  const written =
    record && sent.length > 0 && endpoint.verb !== 'GET' ? new Checkpoint(record, sent) : undefined;
  return send(settings, spec, {
    read(reply) {
      const result = resultFrom(invocation, reply, scope);
      if (!isRecord(result)) rememberResponse(result, reply.info());
      if (record && written && reply.status < 300) {
        written.confirm();
        notify(record);
      }
      return result;
    },
    refused: (reply, failure) => explain(invocation, reply, failure),
  });
}
