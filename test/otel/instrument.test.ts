import { AsyncLocalStorage } from 'node:async_hooks';
import { inspect } from 'node:util';
import {
  context,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
  type Context,
} from '@opentelemetry/api';
import {
  AlwaysOffSampler,
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import {
  apiKey,
  bearer,
  createClient,
  Get,
  Model,
  Read,
  Resource,
  type ClientOptions,
  type One,
} from 'kyrie';
import { instrument } from 'kyrie/otel';
import { afterEach, expect, test } from 'vitest';
import { failure, held, reply, serve } from '../support/server.js';

afterEach(() => [trace, context, propagation].forEach((api) => api.disable()));

function traced(baseUrl: string, options?: ClientOptions) {
  const exporter = new InMemorySpanExporter();
  const api = instrument(createClient({ baseUrl, retry: { interval: 0 }, ...options }));
  // After the client is made, as happens when a model's module loads before the SDK starts.
  trace.setGlobalTracerProvider(
    new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }),
  );
  return { api, spans: () => exporter.getFinishedSpans() };
}

function followAsyncContext() {
  const storage = new AsyncLocalStorage<Context>();
  context.setGlobalContextManager({
    active: () => storage.getStore() ?? ROOT_CONTEXT,
    with: (active, work, self, ...args) => storage.run(active, () => work.apply(self as never, args)),
    bind: (_, target) => target,
    enable() {
      return this;
    },
    disable() {
      return this;
    },
  });
}

test('each attempt is a client span, named by its path template and sent as traceparent', async () => {
  const { url, requests } = await serve(reply(503), { id: 9 });
  const { api, spans } = traced(`${url}/v1`, { requestId: () => 'request-1' });
  @Resource({ client: api })
  class Fabric extends Model<Fabric> {
    @Read() readonly id!: number;
    @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  }
  await Fabric.find({ id: 9 });

  const common = {
    'http.request.method': 'GET',
    'url.full': `${url}/v1/fabrics/9`,
    'url.template': '/fabrics/:id',
    'server.address': '127.0.0.1',
    'server.port': Number(new URL(url).port),
    'kyrie.resource': 'Fabric',
    'kyrie.endpoint': 'find',
    'kyrie.request_id': 'request-1',
  };
  expect(spans().map(({ name, kind, status }) => [name, kind, status.code])).toEqual([
    ['GET /fabrics/:id', SpanKind.CLIENT, SpanStatusCode.ERROR],
    ['GET /fabrics/:id', SpanKind.CLIENT, SpanStatusCode.UNSET],
  ]);
  expect(spans().map(({ attributes }) => attributes)).toEqual([
    { ...common, 'http.response.status_code': 503, 'error.type': '503' },
    { ...common, 'http.response.status_code': 200, 'http.request.resend_count': 1 },
  ]);
  expect(requests.map(({ headers }) => headers.traceparent)).toEqual(
    spans().map((span) => `00-${span.spanContext().traceId}-${span.spanContext().spanId}-01`),
  );
});

test('parallel calls keep their own parents through the queue and a retry', async () => {
  const { api, spans } = traced((await serve(reply(503), {})).url, { concurrency: 1 });
  followAsyncContext();
  const parents = await Promise.all(
    ['/a', '/b', '/c'].map((path) =>
      trace.getTracer('test').startActiveSpan(path, async (parent) => {
        await api.get(path);
        return parent.spanContext().spanId;
      }),
    ),
  );
  expect(spans().map((span) => span.parentSpanContext?.spanId)).toEqual([parents[0], ...parents]);
  expect(spans().map(({ name }) => name)).toEqual(['GET', 'GET', 'GET', 'GET']);
});

test('a lost connection and a timeout end their spans as errors, and an abort does not', async () => {
  const slow = held();
  const { url } = await serve(({ url: path }, response) => {
    if (path === '/reset') response.destroy();
    return path === '/abort' ? slow.handler(undefined as never, response) : undefined;
  });
  const { api, spans } = traced(url, { retry: false });
  await failure(api.get('/reset'));
  await failure(api.get('/stall', { timeout: 20 }));
  const controller = new AbortController();
  const aborted = failure(api.get('/abort', { signal: controller.signal }));
  await slow.arrived;
  controller.abort();
  await aborted;
  expect(spans().map(({ attributes, status }) => [attributes['error.type'], status.code])).toEqual([
    ['NetworkError', SpanStatusCode.ERROR],
    ['TimeoutError', SpanStatusCode.ERROR],
    [undefined, SpanStatusCode.UNSET],
  ]);
});

test('no span holds a secret', async () => {
  const { url } = await serve(
    ({ url: path, headers, text }) => reply(500, { message: inspect([path, headers, text]) }),
    (_, response) => void response.destroy(),
  );
  const { api, spans } = traced(url.replace('//', '//ann:planted-1@'), {
    auth: [apiKey({ query: 'k', value: 'planted-2' }), bearer(() => 'planted-3')],
    log: { logger: () => undefined, filters: ['email::gone'] },
  });
  const query = { access_token: 'planted-4', email: 'planted-5', page: 2 };
  await failure(
    api.put('/planted-3', { query, headers: { cookie: 'a=planted-6' }, body: { password: 'planted-7' } }),
  );
  expect(spans()).toHaveLength(3);
  const printed = inspect(
    spans().map(({ name, attributes, status, events }) => [name, attributes, status, events]),
    { depth: null },
  );
  expect(printed).toContain('page=2');
  expect(printed).not.toContain('planted');
});

test('an extended client is traced, and once however often it is instrumented', async () => {
  const { api, spans } = traced((await serve({})).url);
  await api.extend({}).get('/');
  await instrument(instrument(api.extend({}))).get('/');
  expect(spans()).toHaveLength(2);
});

test("the application's propagator chooses the headers", async () => {
  const { url, requests } = await serve({});
  const { api, spans } = traced(url);
  propagation.setGlobalPropagator({
    inject: (active, carrier, setter) => setter.set(carrier, 'b3', trace.getSpanContext(active)!.spanId),
    extract: (active) => active,
    fields: () => ['b3'],
  });
  await api.get('/');
  const { b3, traceparent } = requests[0]!.headers;
  expect([b3, traceparent]).toEqual([spans()[0]?.spanContext().spanId, undefined]);
});

test('no SDK sends no header, an unsampled trace says so, and a broken SDK fails no call', async () => {
  const { url, requests } = await serve({});
  const broken = {
    getTracer() {
      throw new Error('broken');
    },
  };
  for (const tracerProvider of [
    undefined,
    new BasicTracerProvider({ sampler: new AlwaysOffSampler() }),
    broken,
  ]) {
    await instrument(createClient({ baseUrl: url }), { tracerProvider }).get('/');
  }
  expect(requests.map(({ headers }) => headers.traceparent?.slice(-3))).toEqual([
    undefined,
    '-00',
    undefined,
  ]);
});

test("a signed URL's access id and signature are hidden in its span", async () => {
  const { url } = await serve({});
  const { api, spans } = traced(url);
  await api.get('/file?AWSAccessKeyId=AKIA123&Signature=abc123&Expires=9');
  expect(spans()[0]!.attributes['url.full']).toBe(
    `${url}/file?AWSAccessKeyId=[FILTERED]&Signature=[FILTERED]&Expires=9`,
  );
});
