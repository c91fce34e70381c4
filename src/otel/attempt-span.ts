import {
  context,
  isSpanContextValid,
  propagation,
  SpanKind,
  SpanStatusCode,
  trace,
  type Span,
  type Tracer,
} from '@opentelemetry/api';
import type { Call } from '../client/call.js';
import type { Outcome } from '../client/observers/observer.js';

function propagate(span: Span, headers: Headers): void {
  propagation.inject(trace.setSpan(context.active(), span), headers, {
    set: (carrier, name, value) => carrier.set(name, value),
  });
  const ids = span.spanContext();
  // The API's own propagator does nothing, and stays in place where only a tracer provider was set up.
  if (propagation.fields().length > 0 || !isSpanContextValid(ids)) return;
  headers.set(
    'traceparent',
    `00-${ids.traceId}-${ids.spanId}-${ids.traceFlags.toString(16).padStart(2, '0')}`,
  );
}

function recordOutcome(span: Span, { reply, error }: Outcome, call: Call): void {
  if (reply) {
    span.setAttribute('http.response.status_code', reply.status);
    if (reply.status < 400) return;
    span.setAttribute('error.type', String(reply.status)).setStatus({ code: SpanStatusCode.ERROR });
  } else if (error && (!call.spec.signal?.aborted || error.name === 'TimeoutError')) {
    // A call that its caller cancelled has not failed.
    span
      .setAttribute('error.type', error.name)
      .setStatus({ code: SpanStatusCode.ERROR, message: error.message });
  }
}

/** Starts a span by OpenTelemetry's conventions for HTTP clients, and returns the function that ends it. */
export function traceAttempt(tracer: Tracer, call: Call, request: Request): (outcome: Outcome) => void {
  const { method, url, headers } = request;
  const { resource, endpoint, pathTemplate } = call.spec;
  const { requestId } = call.request;
  const resends = (call.attempt?.number ?? 1) - 1;
  const { hostname, port, protocol } = new URL(url);
  // A declared path may be a whole URL, with a query and credentials.
  const template = pathTemplate?.replace(/^https?:\/\/[^/]*|\?.*/gi, '');
  const span = tracer.startSpan(template ? `${method} ${template}` : method, {
    kind: SpanKind.CLIENT,
    attributes: {
      'http.request.method': method,
      'server.address': hostname.replace(/^\[|\]$/g, ''),
      'server.port': Number(port || (protocol === 'https:' ? 443 : 80)),
      ...(template && { 'url.template': template }),
      ...(resends > 0 && { 'http.request.resend_count': resends }),
      ...(resource && { 'kyrie.resource': resource, 'kyrie.endpoint': endpoint }),
      ...(requestId && { 'kyrie.request_id': requestId }),
    },
  });
  propagate(span, headers);
  return (outcome) => {
    if (span.isRecording()) {
      // Only now are all of the attempt's credentials known, and so can be hidden.
      span.setAttribute('url.full', call.redaction().text(url));
      recordOutcome(span, outcome, call);
    }
    span.end();
  };
}
