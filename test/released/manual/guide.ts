import { apiKey, createClient } from 'kyrie';

declare const token: string;

const shop = createClient({
  baseUrl: 'https://shop.example.com/v2',
  auth: apiKey({ header: 'X-Api-Key', value: token }),
});

const { status, text } = await shop.get('/orders/ord_1');
// GET /v2/orders/ord_1
console.log(status, text.slice(0, 21)); // 200 {"data":{"id":"ord_1"

import { cursor, Get, Model, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, One, Paged } from 'kyrie';

class Line {
  @Write() sku!: string;
  @Write() lengthCm!: number;
}

@Resource({ client: shop, keys: 'snake_case', unwrap: 'data' })
class Order extends Model<Order> {
  @Read() readonly id!: string;
  @Read() readonly status!: 'open' | 'shipped' | 'cancelled';
  @Read({ type: () => Date }) readonly placedAt!: Date;
  @Write() customerEmail!: string;
  @Write({ on: 'create' }) currency!: string;
  @Write({ type: () => [Line] }) lines: Line[] = [];
  @Write() note?: string | null;

  @Get('/orders/:id') static find: One<Order, { id: string }>;

  @Get('/orders', { paginate: cursor({ param: 'after', from: 'meta.next_cursor' }) })
  static all: Paged<Order, { status?: Order['status']; placedAfter?: Date }>;

  @Post('/orders') create!: Action;
  @Patch('/orders/:id') save!: Action;
  @Get('/orders/:id') reload!: Action;
  @Post('/orders/:id/cancel', { payload: 'passed' }) cancel!: Action<{ reason?: string }>;
  @Get('/orders/:id/invoice', { returns: 'blob' }) invoice!: One<Blob>;
}

const order = new Order({ customerEmail: 'ben', currency: 'CHF' });
await order.save();
// POST /v2/orders {"customer_email":"ben","currency":"CHF","lines":[]}
console.log(order.errors); // { customerEmail: [ 'is not an address' ] }

await order.update({ customerEmail: 'ben@example.com' });
// POST /v2/orders {"customer_email":"ben@example.com","currency":"CHF","lines":[]}
console.log(order.id, order.placedAt.getUTCFullYear()); // ord_3 2030

order.lines.push({ sku: 'loden', lengthCm: 180 });
await order.save();
// PATCH /v2/orders/ord_3 {"lines":[{"sku":"loden","length_cm":180}]}

const invoice = await order.invoice();
// GET /v2/orders/ord_3/invoice
console.log(invoice.type); // application/pdf

await order.cancel({ reason: 'Ordered twice' });
// POST /v2/orders/ord_3/cancel {"reason":"Ordered twice"}
console.log(order.status); // cancelled

let metres = 0;
for await (const { lines } of Order.all({ status: 'open' })) {
  for (const { lengthCm } of lines) metres += lengthCm / 100;
}
// GET /v2/orders?status=open
// GET /v2/orders?status=open&after=ord_1
console.log(metres); // 5

import { createStubs } from 'kyrie/testing';

const stubs = createStubs().get('/orders/:id', { data: { id: 'ord_9', status: 'shipped' } });
const StubbedOrder = Order.using(shop.extend({ fetch: stubs.fetch }));

const shipped = await StubbedOrder.find({ id: 'ord_9' });
console.log(shipped.status); // shipped
