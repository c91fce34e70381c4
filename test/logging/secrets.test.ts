import { inspect } from 'node:util';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import {
  apiKey,
  basic,
  bearer,
  createClient,
  KyrieError,
  Model,
  Post,
  Read,
  Resource,
  Write,
  type Action,
  type CallOptions,
  type Client,
  type ClientOptions,
  type Middleware,
  type One,
} from 'kyrie';
import { instrument } from 'kyrie/otel';
import { describe, expect, test } from 'vitest';
import { reset } from '../client/transports.js';
import { failure, reply, serve, type Handler, type Received } from '../support/server.js';

// Either end survives every encoding but Base64, so half a secret is found too.
const secret = 'QZX+7/"&é=XZQ';
const inBase64 = Buffer.from(`ann:${secret}`).toString('base64');
const traces = new RegExp(`QZX|XZQ|${inBase64.slice(4, 16)}`);

class Card {
  @Write({ secret: true }) code!: string;
}

@Resource({ keys: 'snake_case' })
class Account extends Model<Account> {
  @Read() readonly id!: number;
  @Write({ secret: true }) recoveryPhrase?: string;
  @Write({ type: () => [Card] }) cards?: Card[];

  @Post('/accounts') create!: Action;
  @Post('/accounts', { format: 'form' }) submit!: Action;
  @Post('/accounts', { format: 'multipart' }) upload!: Action;
  @Post('/accounts/:recoveryPhrase', { payload: 'none' }) recover!: Action;
  @Post('/accounts') static search: One<Account, { recoveryPhrase: string }>;
  @Post('/accounts/:invite', { paramOptions: { invite: { secret: true } } }) static join: One<
    Account,
    { invite: string }
  >;
  @Post('/accounts', { paramOptions: { pin: { secret: true, in: 'header' } } }) static unlock: One<
    Account,
    { pin: string }
  >;
}

const ownAuth: Middleware = (request, next) => {
  request.headers.set('x-mine', secret);
  return next(request);
};

const noting: Middleware = (request, next, context) => {
  context.addSecret(secret);
  return ownAuth(request, next, context);
};

interface Plant {
  client?: (url: string) => ClientOptions;
  run: (api: Client) => Promise<unknown>;
}

const strict = { throwOnInvalid: true };
const account = (
  api: Client,
  values: Partial<Pick<Account, 'recoveryPhrase' | 'cards'>> = { recoveryPhrase: secret },
) => new (Account.using(api))(values);

const anywhere: Record<string, Pick<Plant, 'client'> & { call?: CallOptions }> = {
  'a bearer token': { client: () => ({ auth: bearer(secret) }) },
  'a Basic password': { client: () => ({ auth: basic('ann', secret) }) },
  'a key in a header': { client: () => ({ auth: apiKey({ header: 'X-Mine', value: secret }) }) },
  'a key in the query': { client: () => ({ auth: apiKey({ query: 'k', value: secret }) }) },
  'a key in a cookie': { client: () => ({ auth: apiKey({ cookie: 'k', value: secret }) }) },
  "a user's own auth": { client: () => ({ auth: ownAuth }) },
  'a value given to addSecret': { client: () => ({ middleware: [noting] }) },
  'a default header': { client: () => ({ headers: { 'X-Api-Key': secret } }) },
  'URL user info': {
    client: (url) => ({ baseUrl: url.replace('//', `//ann:${encodeURIComponent(secret)}@`) }),
  },
  "the base URL's query": { client: (url) => ({ baseUrl: `${url}?api_key=${encodeURIComponent(secret)}` }) },
  'a header': { call: { headers: { authorization: `Token ${secret}` } } },
  'a cookie': { call: { headers: { cookie: `a=1; sid=${secret}` } } },
  'a query': { call: { query: { access_token: secret } } },
  JSON: { call: { body: { users: [{ password: secret }] } } },
  'a form': { call: { body: new URLSearchParams({ client_secret: secret }) } },
};

const plants: Record<string, Plant> = {
  'a secret attribute': { run: (api) => account(api).create({}, strict) },
  'a secret attribute in a form': { run: (api) => account(api).submit({}, strict) },
  'a secret attribute in multipart': { run: (api) => account(api).upload({}, strict) },
  'a secret attribute in a path': { run: (api) => account(api).recover({}, strict) },
  'a nested secret attribute': {
    run: (api) => account(api, { cards: [Object.assign(new Card(), { code: secret })] }).create({}, strict),
  },
  'a parameter named like a secret attribute': {
    run: (api) => Account.using(api).search({ recoveryPhrase: secret }),
  },
  'a secret parameter in a path': { run: (api) => Account.using(api).join({ invite: secret }) },
  'a secret parameter in a header': { run: (api) => Account.using(api).unlock({ pin: secret }) },
};
for (const [name, { client, call }] of Object.entries(anywhere)) {
  plants[`${name}, on the plain client`] = { client, run: (api) => api.post('/accounts', call) };
  plants[`${name}, on a model`] = {
    client,
    run: (api) => account(api, {}).create({}, { ...strict, ...call }),
  };
}

const whole = ({ url, headers, text }: Received) => ({ url, headers, text });

/** Every way in which a server may fail, repeating what it was sent wherever it can. */
const endings: Handler[] = [
  (request) =>
    reply(
      503,
      { message: `bad ${secret}`, got: whole(request) },
      { 'x-echo': secret, 'set-cookie': `k=${secret}` },
    ),
  reset,
  (request) => reply(422, { errors: { base: [`${secret} is taken`] }, got: whole(request) }),
  ({ url }, response) =>
    void response.writeHead(400, `Bad ${secret}`, { link: `<${url}>` }).end(`<title>bad ${secret} at ${url}`),
  (request) => reply(200, `{"bad":${JSON.stringify(secret)},${JSON.stringify(whole(request))}`),
];

/** A client, and everything that it has logged, emitted or traced. */
function watched(options: ClientOptions) {
  const output = { entries: [] as unknown[], events: [] as unknown[], errors: [] as unknown[] };
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const log = { logger: (entry: unknown) => output.entries.push(entry) };
  const api = instrument(
    createClient({ idempotencyKey: true, retry: { limit: 1, interval: 0 }, log, ...options }),
    { tracerProvider },
  );
  for (const name of ['request', 'response', 'retry', 'error'] as const)
    api.on(name, (event) => output.events.push(event));
  const spans = () =>
    exporter
      .getFinishedSpans()
      .map(({ name, attributes, events, status }) => ({ name, attributes, events, status }));
  const printed = () => {
    const all = { ...output, spans: spans() };
    return (
      inspect(all, { depth: null, maxArrayLength: null, maxStringLength: null, showHidden: true }) +
      JSON.stringify(all)
    );
  };
  return { api, output, spans, printed };
}

describe('no log, event, span or printed error holds', () => {
  test.each(Object.entries(plants))('%s', async (_, { client, run }) => {
    const { url, requests } = await serve(...endings);
    const { api, output, spans, printed } = watched({ baseUrl: url, ...client?.(url) });
    // The first call is retried, so it meets two endings.
    for (let calls = 1; calls < endings.length; calls++) {
      const error = await failure(run(api));
      expect(error).toBeInstanceOf(KyrieError);
      output.errors.push(error, Reflect.get(error, 'body'));
    }
    expect(JSON.stringify(whole(requests[0]!))).toMatch(traces);
    expect([output.entries.length, spans().length, output.events.length]).toEqual([5, 5, 15]);
    expect(printed()).not.toMatch(traces);
  });

  test('a secret attribute that only the server knew', async () => {
    const body = { id: 1, recovery_phrase: secret, cards: [{ code: secret }] };
    const { url } = await serve(body, reply(409, body), JSON.stringify(body).slice(0, -1));
    const { api, output, printed } = watched({ baseUrl: url });
    const find = () => Account.using(api).search({ recoveryPhrase: 'other' });
    const found = await find();
    output.errors.push(found, await failure(find()), await failure(find()));
    expect([found.recoveryPhrase, output.entries.length]).toEqual([secret, 3]);
    expect(printed()).not.toMatch(traces);
  });

  test("a secret in a transport's own error", async () => {
    const fetch = (request: Request) => {
      const cause = Object.assign(new Error(`can't reach ${request.url}`), { request, token: secret });
      return Promise.reject(new TypeError('fetch failed', { cause }));
    };
    const { url } = await serve({});
    const { api, output, printed } = watched({
      baseUrl: url,
      fetch,
      auth: apiKey({ query: 'k', value: secret }),
    });
    output.errors.push(await failure(api.get('/x')));
    expect(printed()).toContain(`can't reach ${url}/x?k=[FILTERED]`);
    expect(printed()).not.toMatch(traces);
  });
});
