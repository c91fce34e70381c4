import * as fc from 'fast-check';
import ky from 'ky';
import {
  apiKey,
  bearer,
  Get,
  linkHeader,
  Model,
  Read,
  Resource,
  type ClientOptions,
  type Paged,
} from 'kyrie';
import { expect, test } from 'vitest';
import { isLongRun } from '../faults/faults.js';
import { reply, serve, type Handler, type Received } from '../support/server.js';
import { connect, overEachTransport } from './transports.js';

const origins = ['api', 'partner', 'stranger', 'other stranger'] as const;
type Origin = (typeof origins)[number];
const isTrusted = (origin: Origin) => origin === 'api' || origin === 'partner';

interface Step {
  /** How the step before leads here. A token is a link that is stored, and resumed by a new walk. */
  by: 301 | 302 | 303 | 307 | 308 | 'link' | 'token';
  at: Origin;
  /** The server repeats the query that it got, secrets and all. */
  repeatsQuery: boolean;
}

const steps = fc.array<Step>(
  fc.record({
    by: fc.constantFrom<Step['by']>(301, 302, 303, 307, 308, 'link', 'link', 'link', 'token', 'token'),
    // Mostly trusted, or few chains would keep their trust for long.
    at: fc.constantFrom<Origin>('api', 'api', 'partner', ...origins),
    repeatsQuery: fc.boolean(),
  }),
  { minLength: 2, maxLength: 7 },
);

function listAt(url: string) {
  @Resource()
  class Item extends Model<Item> {
    @Read() readonly id!: number;
    @Get(url, { paginate: linkHeader() }) static all: Paged<Item>;
  }
  return Item;
}

/** Four origins that lead the client along `chain.steps`, and note what each step brings them. */
async function startOrigins() {
  const chain = { steps: [] as Step[], seen: [] as Received[] };
  const answer: Handler = (request) => {
    const index = chain.seen.push(request);
    const next = chain.steps[index];
    if (!next) return [{ id: index }];
    const query = next.repeatsQuery ? (/\?.*/.exec(request.url)?.[0] ?? '') : '';
    const url = `${urls[next.at]}/${index}${query}`;
    return typeof next.by === 'number'
      ? reply(next.by, undefined, { location: url })
      : reply(200, [{ id: index }], { link: `<${url}>; rel="next"` });
  };
  const entries = await Promise.all(origins.map(async (name) => [name, (await serve(answer)).url]));
  const urls = Object.fromEntries(entries) as Record<Origin, string>;
  return { chain, urls };
}

const secretsIn = (value: unknown) =>
  JSON.stringify(value)
    .match(/[a-z]+-SECRET/g)
    ?.sort() ?? [];

overEachTransport('trust', (connect) => {
  test('along random chains of redirects, links and tokens, it only ever falls', async () => {
    const { chain, urls } = await startOrigins();
    const client = connect(`${urls.api}/?key=base-SECRET`, {
      trustedOrigins: [urls.partner],
      auth: [bearer('bearer-SECRET'), apiKey({ query: 'k', value: 'query-SECRET' })],
      headers: { 'x-client': 'client-SECRET' },
    });
    const kinds = new Set<string>();

    async function walk(steps: Step[]) {
      Object.assign(chain, { steps, seen: [] });
      const start = steps[0]!.at;
      const Items = listAt(start === 'api' ? '/0' : `${urls[start]}/0`).using(client);
      const pagesFrom = (from?: string) =>
        Items.all({}, { headers: { 'x-call': 'call-SECRET' } }).pages({ from });
      let from: string | undefined;
      do {
        for await (const { next } of pagesFrom(from)) {
          from = next ?? undefined;
          expect(secretsIn(Buffer.from(from?.slice(3) ?? '', 'base64url').toString())).toEqual([]);
          if (steps[chain.seen.length]?.by === 'token') break;
        }
      } while (from);

      expect(chain.seen).toHaveLength(steps.length);
      for (const [index, { url, headers }] of chain.seen.entries()) {
        const visited = steps.slice(0, index + 1).map(({ at }) => at);
        const found = secretsIn([url, headers]);
        if (visited.every(isTrusted)) {
          // A redirect says itself which query it wants.
          const hasBaseQuery =
            index === 0 ? start === 'api' : typeof steps[index]!.by !== 'number' || url.includes('key=');
          const expected = [...(hasBaseQuery ? ['base'] : []), 'bearer', 'call', 'client', 'query'];
          expect(found).toEqual(expected.map((name) => `${name}-SECRET`));
          kinds.add(`trusted by ${steps[index]!.by}`);
        } else {
          expect(found).toEqual(visited.every((at) => at === start) ? ['call-SECRET'] : []);
          if (isTrusted(steps[index]!.at)) kinds.add(`back by ${steps[index]!.by}`);
        }
      }
    }

    await fc.assert(fc.property(steps, walk), { seed: 11, numRuns: isLongRun ? 10_000 : 120 });
    // Each of the seven ways was seen both to keep trust and to come back without it.
    expect(kinds.size).toBe(14);
  });

  test('user info stays with its origin, on every page', async () => {
    const partner = await serve([{ id: 2 }]);
    const home = await serve(
      reply(200, [{ id: 1 }], { link: '</2>; rel="next"' }),
      reply(302, undefined, { location: '/3' }),
      reply(302, undefined, { location: partner.url }),
    );
    const client = connect(undefined, { trustedOrigins: [home.url, partner.url] });
    await listAt(home.url.replace('//', '//ann:word@')).using(client).all().toArray();
    const basic = `Basic ${btoa('ann:word')}`;
    const sent = [...home.requests, ...partner.requests].map(({ headers }) => headers.authorization);
    expect(sent).toEqual([basic, basic, basic, undefined]);
  });

  test('what an auth adds for one URL is not carried to the next', async () => {
    const partner = await serve({});
    const home = await serve(reply(302, undefined, { location: partner.url }));
    await connect(home.url, {
      trustedOrigins: [partner.url],
      auth(request, next) {
        if (request.url.startsWith(`${home.url}/`)) request.headers.set('x-ticket', 'home');
        return next(request);
      },
    }).get('/x');
    expect([home, partner].map(({ requests }) => requests[0]!.headers['x-ticket'])).toEqual([
      'home',
      undefined,
    ]);
  });
});

test.each<[string, (url: string) => ClientOptions]>([
  ['the base URL', (url) => ({ baseUrl: `${url}?key=SECRET-KEY` })],
  ['a ky instance', (url) => ({ baseUrl: url, ky: ky.create({ searchParams: { key: 'SECRET-KEY' } }) })],
])('a key in the query of %s is sent once, also where an older token holds it', async (_, options) => {
  const { url, requests } = await serve(({ url }) =>
    reply(
      200,
      [{ id: requests.length }],
      requests.length < 3 ? { link: `<${url}&n=${requests.length}>; rel="next"` } : {},
    ),
  );
  const Items = listAt('/items').using(connect(undefined, options(url)));
  await Items.all().toArray();
  const from = `k1.${Buffer.from(JSON.stringify({ url: `${url}/items?key=SECRET-KEY&n=9` })).toString('base64url')}`;
  for await (const page of Items.all().pages({ from })) expect(page.items).toHaveLength(1);
  expect(requests.map(({ query }) => [query.getAll('key'), query.getAll('n').join()])).toEqual(
    ['', '1', '1,2', '9'].map((pages) => [['SECRET-KEY'], pages]),
  );
});

test('a middleware may point a link at the API, which then gets its credentials', async () => {
  const { url, requests } = await serve(
    reply(200, [{ id: 1 }], { link: '<http://127.0.0.1:1/2>; rel="next"' }),
    [],
  );
  const client = connect(url, {
    auth: bearer('t'),
    middleware: [(request, next) => next(new Request(url + new URL(request.url).pathname, request))],
  });
  await listAt('/1').using(client).all().toArray();
  expect(requests.map(({ url, headers }) => `${url} ${headers.authorization}`)).toEqual([
    '/1 Bearer t',
    '/2 Bearer t',
  ]);
});
