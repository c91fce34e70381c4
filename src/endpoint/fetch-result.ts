import type { Reply } from '../client/response/reply.js';
import { rememberResponse } from '../client/response/remembered.js';
import { send } from '../client/send/send.js';
import { isList } from '../common/plain-object.js';
import { Checkpoint } from '../model/checkpoint.js';
import type { Scope } from '../model/convert/decode.js';
import { isRecord, notify, stateOf, type Tracked } from '../model/record-state.js';
import { validate } from '../model/validation/validate.js';
import { isOwnAddress, optionsOf } from './endpoint.js';
import { addCondition, noteEtag } from './etag.js';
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
  withNamedValues,
} from './read-data.js';
import { explain, localRefusal } from './refusal.js';

function dataFrom(invocation: Invocation, reply: Reply, scope: Scope): unknown {
  const { endpoint, record } = invocation;
  const body = reply.json();
  const data = unwrapped(invocation, reply, body);
  if (isList(data)) return itemsFrom(invocation, reply, data, scope);
  if (data === undefined && body !== undefined) throw unexpected(invocation, reply, data, 'data');
  if (body === undefined && endpoint.verb === 'DELETE') return undefined;
  const plan = targetOf(invocation, data);
  // A linked resource may be one that isn't there.
  if (!plan || (data === null && endpoint.options.returns)) return data;
  checkIsRecord(invocation, reply, plan, data);
  const wire = !record && plan === invocation.plan ? withNamedValues(invocation, scope, data) : data;
  const result = decoding(reply, () => instanceFrom(plan, wire, scope, reply.info()));
  // The ETag of a link is that of its own address.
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

function readResult(invocation: Invocation, reply: Reply, scope: Scope): unknown {
  const result = resultFrom(invocation, reply, scope);
  if (!isRecord(result)) rememberResponse(result, reply.info());
  return result;
}

/** Runs an endpoint that resolves to what the server sent: `One` or `Many`. */
export async function fetchResult(invocation: Invocation): Promise<unknown> {
  const settings = settingsFor(invocation);
  const { spec, scope } = messageFor(invocation);
  return send(settings, spec, {
    read: (reply) => readResult(invocation, reply, scope),
    refused: (reply, failure) => explain(invocation, reply, failure),
  });
}

/** The same for a record's write, which is validated and guarded as an action is where it carries attributes. */
export async function writeForResult(invocation: Invocation, record: Tracked): Promise<unknown> {
  const { endpoint, plan } = invocation;
  const { spec, sent, scope } = messageFor(invocation);
  const written = Checkpoint.ofSent(record, sent);
  if (isOwnAddress(endpoint, plan)) addCondition(invocation, record, spec);
  const validator = sent.length > 0 && optionsOf(plan).validate;
  const errors = validator && (await validate(validator, record));
  if (errors) throw localRefusal(invocation, errors);
  return send(settingsFor(invocation), spec, {
    read(reply) {
      const result = readResult(invocation, reply, scope);
      if (reply.status >= 300) return result;
      written.confirm();
      noteEtag(invocation, record, reply, false);
      notify(record);
      return result;
    },
    refused: (reply, failure) => explain(invocation, reply, failure),
  });
}
