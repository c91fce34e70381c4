import {
  Crud,
  DefinitionError,
  Get,
  nextUrl,
  Param,
  Post,
  Read,
  Resource,
  Write,
  type Action,
  type CrudOptions,
  type One,
  type ResourceOptions,
} from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { reply, type Handler } from '../support/server.js';

const row = { id: 1, name: 'a', slug: 's' };
const answer: Handler = ({ method, url }) => (method === 'GET' && !/\/(1|s)\b/.test(url) ? [row] : row);

async function requestsOf(path: string, options?: CrudOptions, resource?: ResourceOptions) {
  const { client, lines } = await api(answer);
  @Resource({ client, ...resource })
  class Fabric extends Crud<Fabric>(path, options) {
    @Read() readonly id!: number;
    @Read() readonly slug!: string;
    @Write() name!: string;
  }
  await Fabric.all().toArray();
  await Fabric.find({ id: 1 });
  const fabric = new Fabric({ name: 'a' });
  await fabric.save();
  await fabric.update({ name: 'b' });
  await fabric.reload();
  await fabric.destroy();
  expect([Object.keys(fabric).sort(), fabric.isPersisted]).toEqual([['id', 'name', 'slug'], false]);
  return lines();
}

test.each([
  ['/fabrics', '/fabrics/1'],
  ['/fabrics/', '/fabrics/1/'],
  ['/fabrics.json', '/fabrics/1.json'],
  ['/v2.0/fabrics?api-version=2.x', '/v2.0/fabrics/1?api-version=2.x'],
])('the six endpoints of %s', async (path, item) => {
  expect(await requestsOf(path)).toEqual([
    `GET ${path}`,
    `GET ${item}`,
    `POST ${path} {"name":"a"}`,
    `PATCH ${item} {"name":"b"}`,
    `GET ${item}`,
    `DELETE ${item}`,
  ]);
});

test('item and update change the path and the verb, and another id takes its place in the path', async () => {
  expect((await requestsOf('/fabrics', { item: '/fabric/:id', update: 'PUT' }))[3]).toBe(
    'PUT /fabric/1 {"name":"b"}',
  );
  expect((await requestsOf('/fabrics', {}, { id: 'slug' })).at(-1)).toBe('DELETE /fabrics/s');
  expect(() => Crud('/fabrics', { update: 'POST' as 'PUT' })).toThrow(DefinitionError);
});

test('all follows links, or the paginator and unwrap that it is given', async () => {
  const { client } = await api(
    reply(200, [row], { link: '</fabrics?page=2>; rel=next' }),
    [{ id: 2 }],
    { results: [row], next: '/fabrics?page=2' },
    { results: [{ id: 2 }], next: null },
    row,
  );
  @Resource({ client })
  class Linked extends Crud<Linked>('/fabrics') {
    @Read() readonly id!: number;
  }
  @Resource({ client })
  class Wrapped extends Crud<Wrapped>('/fabrics', {
    paginate: nextUrl({ next: 'next' }),
    unwrap: 'results',
  }) {
    @Read() readonly id!: number;
  }
  for (const type of [Linked, Wrapped])
    expect((await type.all().toArray()).map(({ id }) => id)).toEqual([1, 2]);
  expect((await Wrapped.find({ id: 1 })).id).toBe(1);
});

test('parents, using, subclasses, added and redeclared endpoints', async () => {
  @Resource()
  class Order extends Crud<Order, { shop: string }>('/shops/:shop/orders') {
    @Param() readonly shop!: string;
    @Read() readonly id!: number;
    @Write() name?: string;
    @Post('/shops/:shop/orders/:id/pay', { payload: 'none' }) pay!: Action;
  }
  @Resource()
  class Gift extends Order {
    @Get('/gifts/:id') static override find: One<Gift, { id: string | number | bigint }>;
    @Post('/gifts/:id', { payload: 'changed' }) override save!: Action;
  }
  const { client, lines } = await api(answer);
  const order = await Order.using(client).find({ shop: 'bern', id: 1 });
  await order.pay();
  await order.update({ name: 'b' });
  const [listed] = await Gift.using(client).all({ shop: 'thun' }).toArray();
  await (await Gift.using(client).find({ id: 1 })).update({ name: 'b' });
  expect([order instanceof Order, listed instanceof Gift]).toEqual([true, true]);
  expect(lines()).toEqual([
    'GET /shops/bern/orders/1',
    'POST /shops/bern/orders/1/pay',
    'PATCH /shops/bern/orders/1 {"name":"b"}',
    'GET /shops/thun/orders',
    'GET /gifts/1',
    'POST /gifts/1 {"name":"b"}',
  ]);
});

test("a resource's headers go with each endpoint, and its content type only with a body", async () => {
  const { client, requests } = await api(row);
  @Resource({ client, headers: { 'Content-Type': 'application/vnd.api+json', 'X-Version': '2' } })
  class Fabric extends Crud<Fabric>('/fabrics') {
    @Read() readonly id!: number;
    @Write() name!: string;
  }
  await (await Fabric.find({ id: 1 })).update({ name: 'b' });
  expect(requests.map(({ headers }) => [headers['x-version'], headers['content-type']])).toEqual([
    ['2', undefined],
    ['2', 'application/vnd.api+json'],
  ]);
});
