import { Crud, DefinitionError, dictionaryOf, mergeWire, Read, Resource, watch, Write } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';

@Resource()
class Row extends Crud<Row>('/rows') {
  @Read() readonly id!: number;
  @Write() text!: string;
  @Write() quantity!: number;
}

@Resource()
class Order extends Crud<Order>('/orders') {
  @Read() readonly id!: number;
  @Write({ type: () => [Row] }) rows!: Row[];
}

test('a new row does not turn into an old one that the server has kept', async () => {
  const old = { id: 5, text: 'old', quantity: 1 };
  const { client } = await api({ id: 1, rows: [old, { id: 6, text: 'Mine', quantity: 2 }] });
  const order = Order.using(client).fromWire({ id: 1, rows: [old] });
  const row = new Row({ text: 'mine', quantity: 1 });
  await order.update({ rows: [row] });
  expect([row.id, order.rows.map(({ id }) => id)]).toEqual([6, [5, 6]]);
});

test('one part of an id of two shows that data is of another record', () => {
  @Resource({ id: ['row', 'number'] })
  class Seat extends Crud<Seat>('/seats') {
    @Read() readonly row!: string;
    @Read() readonly number!: number;
    @Write() holder?: string;
  }
  const seat = Seat.fromWire({ row: 'A', number: 1 });
  expect(() => mergeWire(seat, { number: 2 })).toThrow('another Seat');
  expect({ ...mergeWire(seat, { number: 1, holder: 'x' }) }).toEqual({ row: 'A', number: 1, holder: 'x' });
});

test('a listener that assigns is not called for its own change', () => {
  const row = Row.fromWire({ id: 1, text: 'a', quantity: 0 });
  const seen: number[] = [];
  watch(row, () => row.assign({ quantity: row.quantity + 1 }));
  watch(row, () => seen.push(row.quantity));
  row.assign({ text: 'b' });
  expect([row.quantity, seen.at(-1)]).toEqual([1, 1]);
});

test('an error about a secret dictionary shows none of its keys', () => {
  @Resource()
  class Vault extends Crud<Vault>('/vaults') {
    @Read() readonly id!: number;
    @Read({ secret: true, type: () => dictionaryOf(Date) }) readonly expiries!: Record<string, Date>;
  }
  expect(() => Vault.fromWire({ id: 1, expiries: { 'tok-1': 'never' } })).toThrow(
    /^Vault.expiries should be a date(?!.*(tok|never))/,
  );
});

test("Crud refuses an item's path, or a parent that is called id", () => {
  expect(() => Crud('/shops/:id/rows')).toThrow(DefinitionError);
  expect(() => Crud('/rows/{id}')).toThrow("takes the collection's path");
});
