import { inspect } from 'node:util';
import * as fc from 'fast-check';
import { DecodeError, Model, Put, Read, Resource, Write, type Action } from 'kyrie';
import { expect, test, vi } from 'vitest';
import { api } from '../support/fabric.js';
import { reply } from '../support/server.js';

class Money {
  readonly #cents: number;
  constructor(cents: number) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}

class Place {
  zipCode?: string;
  describe() {
    return `in ${this.zipCode ?? ''}`;
  }
}

class Login {
  @Read() readonly lastUsed?: string;
  @Write({ key: 'user' }) userName?: string;
  @Write({ secret: true }) pin?: string;
}

@Resource({ keys: 'snake_case' })
class Order extends Model<Order> {
  @Read() readonly id!: number;
  @Write({ type: () => Date }) at?: Date | null;
  @Write({ type: () => [Date] }) days?: Date[];
  @Write({ type: () => BigInt }) serial?: bigint;
  @Write({ type: () => String }) code?: string;
  @Write({ decode: (cents: number) => new Money(cents), encode: (money: Money) => money.cents })
  price?: Money | null;
  @Write({ type: () => Place }) shipTo?: Place;
  @Write({ type: () => [Login] }) logins?: Login[];
  @Write({ type: (wire) => (typeof wire === 'string' ? undefined : Place) }) stops?: (Place | string)[];
  @Write({ secret: true, type: () => Date }) birthday?: Date;
  @Put('/orders/:id') save!: Action;
}

async function sent(wire: object | string, edit: (order: Order) => void = () => undefined) {
  const { client, requests } = await api('');
  const order = Order.using(client).fromWire({ id: 1, ...(wire as object) });
  edit(order);
  await order.save();
  expect(order.isDirty).toBe(false);
  return requests[0]!.text;
}

test.each([
  ['2020-01-31T10:00:00Z', '2020-01-31T10:00:00.000Z'],
  ['2020-01-31T10:00:00.123456+02:00', '2020-01-31T08:00:00.123Z'],
  ['2020-01-31 10:00:00 -0130', '2020-01-31T11:30:00.000Z'],
  ['2020-01-31T10:00', '2020-01-31T10:00:00.000Z'],
  ['2020-02-29', '2020-02-29T00:00:00.000Z'],
  ['Fri, 31 Jan 2020 10:00:00 GMT', '2020-01-31T10:00:00.000Z'],
  [1000, '1970-01-01T00:00:01.000Z'],
])('reads the date %j, and sends it back as it came', async (at, time) => {
  expect(Order.fromWire({ at }).at?.toISOString()).toBe(time);
  expect(await sent({ at })).toBe(JSON.stringify({ at }));
});

test.each(['soon', 'item 1', '01/02/2020', '2021-02-30', '2021-02-30T00:00:00Z', '2021-13-01', true, {}])(
  'refuses the date %j',
  (at) => {
    expect(() => Order.fromWire({ at })).toThrow(DecodeError);
    expect(() => Order.fromWire({ at })).toThrow(/^Order\.at should be a date, but is /);
  },
);

test('reads every ISO date as the platform does', () => {
  const dates = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const property = fc.property(dates, fc.boolean(), (date, isWhole) => {
    const at = isWhole ? date.toISOString().replace(/\.\d+/, '') : date.toISOString();
    expect(Order.fromWire({ at }).at).toEqual(new Date(at));
  });
  return fc.assert(property, { seed: 5, numRuns: 1000 });
});

test.each(['America/Los_Angeles', 'Europe/London', 'Pacific/Kiritimati', 'Australia/Lord_Howe'])(
  'a date-only value keeps its day in %s',
  async (zone) => {
    vi.stubEnv('TZ', zone);
    const at = '2020-01-15';
    const results = [
      await sent({ at }),
      await sent({ at }, (order) => (order.at = new Date(2030, 6, 15))),
      await sent({ at }, (order) => (order.at = new Date('2030-07-15'))),
      await sent({ at }, (order) => order.at!.setFullYear(2030)),
      await sent({ at }, (order) => order.at!.setMonth(6)),
    ];
    vi.unstubAllEnvs();
    const days = [at, '2030-07-15', '2030-07-15', '2030-01-15', '2020-07-15'];
    expect(results).toEqual(days.map((day) => `{"at":"${day}"}`));
  },
);

test('big integers go out with the digits and quoting that they came with', async () => {
  const big = 9007199254740993n;
  expect({ ...Order.fromWire({ serial: 5, code: big }) }).toEqual({ serial: 5n, code: '9007199254740993' });
  expect(await sent({ serial: big, code: big })).toBe('{"serial":9007199254740993,"code":9007199254740993}');
  expect(await sent({ serial: String(big), code: '7' })).toBe('{"serial":"9007199254740993","code":"7"}');
  expect(JSON.stringify(Order.fromWire({ serial: big }))).toBe('{"serial":"9007199254740993"}');
  expect(() => Order.fromWire({ serial: 1.5 })).toThrow('Order.serial should be an integer, but is 1.5');
});

test('decode and encode convert, and null bypasses them', async () => {
  const order = Order.fromWire({ price: 250 });
  order.price = new Money(250);
  expect(order.isDirty).toBe(false);
  order.price = new Money(300);
  expect(order.changes.price?.map((money) => money?.cents)).toEqual([250, 300]);
  expect(order.rollback().price?.cents).toBe(250);
  expect(await sent({ price: 250 }, (each) => (each.price = new Money(1)))).toBe('{"price":1}');
  expect(await sent({ price: null, at: null })).toBe('{"at":null,"price":null}');
});

test('a nested class has its keys converted, and its methods kept', async () => {
  const shipTo = { zip_code: '3011', describe: 1, extra: { free_form: 1 } };
  const order = Order.fromWire({ ship_to: shipTo });
  expect(order.shipTo?.describe()).toBe('in 3011');
  order.shipTo!.zipCode = '8001';
  expect(order.rollback().shipTo?.describe()).toBe('in 3011');
  const text = await sent({ ship_to: shipTo }, (each) => (each.shipTo!.zipCode = '8001'));
  expect(text).toBe('{"ship_to":{"zip_code":"8001","extra":{"free_form":1}}}');
});

test('a nested class with attributes follows them, and a literal may stand for it', async () => {
  const logins = [{ user: 'ann', pin: '1234', last_used: 'today', other: 1 }];
  expect(Order.fromWire({ logins }).logins).toEqual([{ userName: 'ann', pin: '1234', lastUsed: 'today' }]);
  const text = await sent({ logins }, (order) => order.logins!.push({ userName: 'bob' }));
  expect(text).toBe('{"logins":[{"user":"ann","pin":"1234"},{"user":"bob"}]}');
});

test('type may choose for each item of a list', () => {
  const { stops } = Order.fromWire({ stops: ['home', { zip_code: '1' }] });
  expect(stops).toEqual(['home', expect.any(Place)]);
});

test('a value of the wrong shape names its attribute', () => {
  expect(() => Order.fromWire({ ship_to: 5 })).toThrow(
    'Order.shipTo should be an object for Place, but is 5',
  );
  expect(() => Order.fromWire({ days: '2020-01-01' })).toThrow('Order.days should be a list');
  expect(() => Order.fromWire('{}')).toThrow('parse it first');
});

test('a secret is in no JSON, inspection or decoding error, at any depth', () => {
  const order = Order.fromWire({ id: 1, birthday: '1990-05-05', logins: [{ user: 'ann', pin: '4711' }] });
  order.logins!.push({ userName: 'bob', pin: '4712' });
  expect(order.toJSON()).toEqual({ id: 1, logins: [{ userName: 'ann' }, { userName: 'bob' }] });
  const printed = [inspect(order, { depth: 9 }), inspect(order.logins![0]), JSON.stringify(order.logins![0])];
  expect(printed.filter((text) => text.includes('ann') && !/471|1990/.test(text))).toHaveLength(3);
  expect(() => Order.fromWire({ birthday: 'hunter2' })).toThrow(
    /^Order\.birthday should be a date, but is not$/,
  );
});

test('subtype picks the class', () => {
  @Resource({ subtype: (wire) => (wire.kind === 'dog' ? Dog : Pet) })
  class Pet extends Model<Pet> {
    @Read() readonly id!: number;
  }
  @Resource()
  class Dog extends Pet {
    @Write() breed?: string;
  }
  expect(Pet.fromWire({ kind: 'dog', breed: 'pug' })).toStrictEqual(new Dog({ breed: 'pug' } as never));
  expect(Pet.fromWire({ kind: 'cat' })).not.toBeInstanceOf(Dog);
  expect(Dog.fromWire({ id: 1 })).toBeInstanceOf(Dog);
});

test('a nested class hides its secrets before Kyrie has met it, and from an error that echoes them', async () => {
  class Card {
    @Write({ secret: true }) number = '4242';
    @Write() brand = 'visa';
  }
  expect([JSON.stringify(new Card()), inspect(new Card())]).toEqual([
    '{"brand":"visa"}',
    "Card { brand: 'visa' }",
  ]);
  const { client } = await api(reply(400, { message: 'not with 4711' }));
  const order = Order.using(client).fromWire({ id: 1, logins: [{ pin: '4711' }] });
  await expect(order.save({}, { body: {} })).rejects.toThrow('not with [FILTERED]');
});

test('a day that was cleared is still a day when it is set again', async () => {
  const { client, lines } = await api({ id: 1, at: null });
  const order = Order.using(client).fromWire({ id: 1, at: '2030-01-15' });
  await order.update({ at: null });
  await order.update({ at: new Date('2030-02-01') });
  expect(lines()[1]).toBe('PUT /orders/1 {"at":"2030-02-01"}');
});

test("a nested class's field goes back in the spelling that it came in", async () => {
  expect(await sent({ ship_to: { URL: 1, camelKey: 2 } })).toBe('{"ship_to":{"URL":1,"camelKey":2}}');
});

test('a type that JSON cannot fill is refused, and a boolean is read from text', () => {
  @Resource({ id: false })
  class Odd extends Model<Odd> {
    @Read({ type: () => Map }) readonly map?: Map<string, number>;
    @Read({ type: () => Boolean }) readonly flag?: boolean;
  }
  expect(() => Odd.fromWire({ map: { a: 1 } })).toThrow("Odd.map can't have the type Map");
  expect(['false', 'True', 1].map((flag) => Odd.fromWire({ flag }).flag)).toEqual([false, true, true]);
});
