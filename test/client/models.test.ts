import {
  apiKey,
  bearer,
  Get,
  linkHeader,
  Model,
  Read,
  Resource,
  type Many,
  type One,
  type Paged,
} from 'kyrie';
import { expect, test } from 'vitest';
import { failure, reply, serve } from '../support/server.js';
import { connect } from './transports.js';

@Resource({})
class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;

  @Get('/fabrics/:id', { headers: { a: 'endpoint', b: 'endpoint' }, retry: { statuses: [409] } })
  static find: One<Fabric, { id: number }>;

  @Get('/fabrics', {
    paramOptions: { size: { style: 'comma' }, tags: { style: 'pipe' }, rest: { style: 'flat' } },
  })
  static search: Many<Fabric, { size?: object; tags?: string[]; rest?: object }>;

  @Get('/fabrics', { paginate: linkHeader() }) static all: Paged<Fabric>;
}

test("an endpoint's headers and retry options lie between the client's and the call's", async () => {
  const { url, requests } = await serve(reply(409));
  const api = connect(url, { headers: { a: 'client', b: 'client', c: 'client' } });
  await failure(Fabric.using(api).find({ id: 1 }, { headers: { a: 'call' }, retry: 1 }));
  const headers = { a: 'call', b: 'endpoint', c: 'client' };
  expect(requests).toMatchObject([{ headers }, { headers }]);
});

test('events, log entries and errors name the endpoint', async () => {
  const { url } = await serve(reply(404, { message: 'no such fabric' }));
  const seen: unknown[] = [];
  const api = connect(url, { log: { logger: (entry) => seen.push(entry) } });
  api.on('error', (event) => seen.push(event));
  const error = await failure(Fabric.using(api).find({ id: 9 }));
  const names = { resource: 'Fabric', endpoint: 'find', pathTemplate: '/fabrics/:id' };
  expect(seen).toMatchObject([names, names]);
  expect(error.message).toBe(`Fabric.find: GET ${url}/fabrics/9 → 404 Not Found: no such fabric`);
});

test("a parameter's style joins lists and objects, or spreads them", async () => {
  const { url, lines } = await serve([]);
  await Fabric.using(connect(url)).search({
    size: { w: 1, h: 'a,b', d: undefined },
    tags: ['a', 'b'],
    rest: { x: 1 },
  });
  expect(lines()).toEqual(['GET /fabrics?size=w,1,h,a%2Cb&tags=a%7Cb&x=1']);
});

test('links to another origin carry no credential, however many follow', async () => {
  const page = (id: number, next: string) => reply(200, [{ id }], { link: `<${next}>; rel="next"` });
  const other = await serve(page(2, '/3'), [{ id: 3 }]);
  const home = await serve(({ url }) => page(1, other.url + url));
  const auth = [bearer('SECRET'), apiKey({ query: 'k', value: 'SECRET' })];
  const api = connect(home.url, { auth, headers: { 'x-client': 'SECRET' } });
  const fabrics = await Fabric.using(api)
    .all({}, { headers: { cookie: 'a=SECRET' } })
    .toArray();
  expect(fabrics.map(({ id }) => id)).toEqual([1, 2, 3]);
  expect(JSON.stringify(other.requests)).not.toContain('SECRET');
});
