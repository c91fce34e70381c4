import { bearer, Delete, Get, Model, Param, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One, Ref } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { held } from '../support/server.js';

@Resource({ keys: 'snake_case' })
class Line extends Model<Line> {
  @Param() readonly shop!: string;
  @Read() readonly id!: number;
  @Write() unitPrice!: number;
  @Write({ type: () => Order }) order?: Ref<Order>;
  @Patch('/:shop/lines/:id') save!: Action;
}

@Resource()
class Order extends Model<Order> {
  @Param() readonly shop!: string;
  @Read() readonly id!: number;
  @Read({ type: () => Line }) readonly best?: Line;
  @Write() note?: string;
  @Write({ type: () => [Line] }) lines: Line[] = [];
  @Get('/:shop/orders/:id') static find: One<Order, { shop: string; id: number }>;
  @Post('/:shop/orders') create!: Action;
  @Patch('/:shop/orders/:id') save!: Action;
  @Get('/:shop/orders/:id') reload!: Action;
  @Get('/:shop/orders/:id/lines', { returns: () => Line }) fetchLines!: Many<Line, { minPrice?: number }>;
  @Delete('/:shop/orders/:id/lock') unlock!: Action;
}

const line = (id: number, price: number) => ({ id, unit_price: price });
const wire = { id: 1, best: line(9, 9), lines: [line(1, 10), line(2, 20)] };

async function loaded(...answers: Parameters<typeof api>) {
  const server = await api(wire, ...answers);
  const order = await Order.using(server.client).find({ shop: 's', id: 1 });
  return { order, lines: () => server.lines().slice(1) };
}

test("an embedded record saves itself through its owner's client, which leaves the owner clean", async () => {
  const { order, lines } = await loaded('');
  order.lines[0]!.unitPrice = 11;
  order.best!.unitPrice = 1;
  expect(Object.keys(order.changes)).toEqual(['lines']);
  await order.lines[0]!.save();
  expect(lines()).toEqual(['PATCH /s/lines/1 {"unit_price":11}']);
  expect(order.isDirty).toBe(false);
});

test('saving the owner cleans the embedded records, and gives new ones their ids in place', async () => {
  const { order, lines } = await loaded({ lines: [line(2, 20), line(1, 11), line(3, 30)] });
  const [first, added] = [order.lines[0]!, new Line({ unitPrice: 30 })];
  first.unitPrice = 11;
  order.lines.push(added);
  await order.save();
  expect(lines()).toEqual([
    `PATCH /s/orders/1 ${JSON.stringify({ lines: [line(1, 11), line(2, 20), { unit_price: 30 }] })}`,
  ]);
  expect(order.lines[1]).toBe(first);
  expect(order.lines[2]).toBe(added);
  expect([added.id, added.shop, added.isPersisted, added.isDirty, order.isDirty]).toEqual([
    3,
    's',
    true,
    false,
    false,
  ]);
});

test('an edit to an embedded record survives a save that is in flight', async () => {
  const answer = held();
  const { order } = await loaded(answer.handler);
  const saving = order.update({ note: 'n' });
  await answer.arrived;
  order.lines[1]!.unitPrice = 21;
  answer.release(wire);
  await saving;
  expect(order.lines[1]!.changes).toEqual({ unitPrice: [20, 21] });
  expect(order.isDirty).toBe(true);
});

test('rollback and reload reach into embedded records', async () => {
  const { order } = await loaded(wire);
  for (const undo of [() => order.rollback(), () => order.reload()]) {
    order.lines[0]!.unitPrice = 0;
    order.lines.shift();
    await undo();
    expect(order.lines.map(({ unitPrice }) => unitPrice)).toEqual([10, 20]);
    expect(order.isDirty).toBe(false);
  }
});

test('a cycle is tracked, sent and printed by id', async () => {
  const { order, lines } = await loaded('');
  order.lines.pop();
  order.lines[0]!.order = order;
  expect(order.toJSON().lines).toEqual([{ shop: 's', id: 1, unitPrice: 10, order: { id: 1 } }]);
  await order.save();
  expect(lines()).toEqual(['PATCH /s/orders/1 {"lines":[{"id":1,"unit_price":10,"order":{"id":1}}]}']);
  expect([order.isDirty, order.lines[0]!.isDirty]).toEqual([false, false]);
});

test('a cycle through a record without an id is refused', async () => {
  const { client } = await api('');
  const order = new (Order.using(client))({ shop: 's' });
  order.lines.push(new Line({ order }));
  await expect(order.save()).rejects.toThrow('Line.order leads back to a record of Order that has no id yet');
});

test('a linked resource is loaded through returns, and can save itself', async () => {
  const { order, lines } = await loaded([line(5, 50)], '');
  const [linked] = await order.fetchLines({ minPrice: 3 });
  await linked!.update({ unitPrice: 1 });
  expect(lines()).toEqual(['GET /s/orders/1/lines?minPrice=3', 'PATCH /s/lines/5 {"unit_price":1}']);
});

test('a DELETE of something under a record does not destroy it', async () => {
  const { order } = await loaded('');
  await order.unlock();
  expect(order.isPersisted).toBe(true);
});

test("a related class follows `using` on its own API, and never takes another API's credentials", async () => {
  const [home, tenant, other] = [
    await api(''),
    await api({ id: 1, near: { id: 2 }, far: { id: 3 } }),
    await api(''),
  ];
  @Resource({ client: () => home.client })
  class Near extends Model<Near> {
    @Read() readonly id!: number;
    @Delete('/things/:id') destroy!: Action;
  }
  @Resource({ client: other.client })
  class Far extends Near {}
  @Resource({ client: home.client })
  class Owner extends Model<Owner> {
    @Read() readonly id!: number;
    @Read({ type: () => Near }) readonly near!: Near;
    @Read({ type: () => Far }) readonly far!: Far;
    @Get('/owner') static find: One<Owner>;
  }
  const { near, far } = await Owner.using(tenant.clientWith({ auth: bearer('tenant') })).find();
  await Promise.all([near.destroy(), far.destroy()]);
  expect([home.lines(), tenant.lines()[1], other.lines()]).toEqual([
    [],
    'DELETE /things/2',
    ['DELETE /things/3'],
  ]);
  expect(other.requests[0]!.headers.authorization).toBeUndefined();
});

test('a record that goes out as its id alone keeps its own edits', async () => {
  @Resource()
  class Refund extends Model<Refund> {
    @Read() readonly id!: number;
    @Write({ key: { write: 'line_id' }, type: () => Line, encode: ({ id }: Line) => id }) line!: Line;
    @Patch('/refunds/:id') save!: Action;
  }
  const { client, lines } = await api({ id: 1, line: line(5, 50) });
  const refund = Refund.using(client).fromWire({ id: 1, line: line(5, 50) });
  refund.line.unitPrice = 51;
  await refund.save();
  expect([lines(), refund.line.changes]).toEqual([
    ['PATCH /refunds/1 {"line_id":5}'],
    { unitPrice: [50, 51] },
  ]);
});

test('new records are matched by their values where the server reorders and adds', async () => {
  const { order } = await loaded({ lines: [line(9, 99), line(8, 2), line(7, 1)] });
  const [a, b] = [new Line({ unitPrice: 1 }), new Line({ unitPrice: 2 })];
  const saving = order.update({ lines: [a, b] });
  a.unitPrice = 5;
  await saving;
  expect([a.id, b.id, a.changes]).toEqual([7, 8, { unitPrice: [1, 5] }]);
  expect(order.lines.map(({ unitPrice }) => unitPrice)).toEqual([99, 2, 5]);
});

test('an edited record that the response lacks stays, as a change', async () => {
  const { order } = await loaded({ lines: [line(3, 10), line(4, 20)] });
  const saving = order.update({ note: 'n' });
  order.lines[0]!.unitPrice = 11;
  await saving;
  expect([order.lines[0]!.unitPrice, Object.keys(order.changes)]).toEqual([11, ['lines']]);
});

test("an owner's late answer does not undo an embedded record's own save", async () => {
  const answer = held();
  const { order } = await loaded(answer.handler, '');
  const saving = order.update({ note: 'n' });
  await answer.arrived;
  await order.lines[0]!.update({ unitPrice: 11 });
  answer.release(wire);
  await saving;
  expect([order.lines[0]!.unitPrice, order.isDirty]).toEqual([11, false]);
});

test("a new record takes its owner's client, and is created once though both save at once", async () => {
  const { order, lines } = await loaded({ lines: [line(3, 30)] });
  const added = new Line({ shop: 's', unitPrice: 30 });
  await Promise.all([order.update({ lines: [added] }), added.save()]);
  expect(lines()).toEqual(['PATCH /s/orders/1 {"lines":[{"unit_price":30}]}']);
  const other = new Line({ shop: 's', id: 4, unitPrice: 40 });
  order.assign({ lines: [other] });
  await other.save();
  expect(lines()[1]).toBe('PATCH /s/lines/4 {"unit_price":40}');
});

test('another record with the same id is compared by value, and rollback puts back the first', async () => {
  const { order } = await loaded();
  const [first, second] = order.lines;
  const twin = (price: number) => Object.assign(Line.fromWire(line(1, price)), { shop: 's' });
  expect(order.assign({ lines: [twin(10), second!] }).isDirty).toBe(false);
  expect(order.rollback().lines[0]).toBe(first);
  expect(order.assign({ lines: [twin(11), second!] }).isDirty).toBe(true);
});

test('a shallow back reference in a response does not overwrite the record', async () => {
  const { order } = await loaded({ id: 1, lines: [{ ...line(1, 10), order: { id: 1, lines: [] } }] });
  order.lines[0]!.order = order;
  await order.save();
  expect([order.lines.length, order.isDirty]).toEqual([1, false]);
});
