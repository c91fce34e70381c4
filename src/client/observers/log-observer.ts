import type { LogEntry, LogOptions } from '../../logging/options.js';
import { loggedBody, writeLog } from '../../logging/write-log.js';
import type { BodyContent } from '../request/body.js';
import type { Call } from '../call.js';
import { requestEvent } from './events.js';
import { quietly, type Observer, type Outcome } from './observer.js';
import type { Reply } from '../response/reply.js';

function sentText(content: BodyContent | undefined): string | undefined {
  if (content instanceof Blob) return `[${content.size} bytes]`;
  return typeof content === 'object' ? '[stream]' : content;
}

function receivedText(reply: Reply): string {
  if (!reply.bytes) return '[stream]';
  const isText = /^$|^text\/|json|xml|urlencoded/i.test(reply.contentType) && !reply.text.includes('\0');
  return isText ? reply.text : `[${reply.bytes.length} bytes]`;
}

function entryFor(call: Call, { reply, error, duration }: Outcome, options: LogOptions): LogEntry {
  const redaction = call.redaction();
  const event = requestEvent(call, redaction);
  const message = (headers: Headers, text: () => string | undefined) => ({
    headers: redaction.headers(headers),
    body: options.bodies === false ? undefined : loggedBody(text(), redaction, options),
  });
  const { method, headers } = call.lastRequest();
  // A redirect may have turned the request into a GET.
  const sent = message(headers, () => sentText(method === 'GET' ? undefined : call.request.body?.content));
  return {
    eventType: call.spec.eventType ?? options.eventType ?? 'http.outbound',
    ...event,
    status: reply?.status,
    duration,
    request: { method, url: event.url, ...sent },
    response: reply && {
      url: event.url,
      status: reply.status,
      ...message(reply.response.headers, () => receivedText(reply)),
    },
    error: error && { name: error.name, message: error.message },
  };
}

export function logObserver(options: LogOptions): Observer {
  return {
    attempt: (call) => (outcome) => quietly(() => writeLog(entryFor(call, outcome, options), options)),
  };
}
