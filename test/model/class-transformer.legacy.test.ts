import { createRequire } from 'node:module';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { DecodeError, Get, Model, Patch, Put, Read, Resource, Write, type Action } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { reply } from '../support/server.js';

class Geo {
  @Type(() => Date) checkedAt?: Date;
}

class Address {
  @Expose({ name: 'ZIP' }) zip?: string;
  @Exclude() internal?: string;
  @Type(() => Geo) geoData?: Geo;
  streetName?: string;
}

class Cat {
  lives?: number;
}
class Dog {
  goodBoy?: boolean;
}
const subTypes = [
  { name: 'cat', value: Cat },
  { name: 'dog', value: Dog },
];

@Resource()
class Author extends Model<Author> {
  @Read() readonly id!: number;
  @Write({ key: 'full_name' }) name!: string;
  @Patch('/authors/:id') save!: Action;
}

@Resource({ keys: 'snake_case' })
class Book extends Model<Book> {
  @Read() readonly id!: number;
  @Write() @Expose({ name: 'TITLE' }) title?: string;
  @Write() @Expose({ name: 'out', toPlainOnly: true }) oneWay?: string;
  @Write() @Exclude({ toPlainOnly: true }) draftNote?: string;
  @Write() @Exclude({ toClassOnly: true }) localNote?: string;
  @Write()
  @Transform(({ value }) => String(value).split(','), { toClassOnly: true })
  @Transform(({ value }) => (value as string[]).join(','), { toPlainOnly: true })
  topicList?: string[];
  @Read() @Transform(({ obj }) => (obj as { page_count: number }).page_count * 2) readonly sides?: number;
  @Write() @Type(() => Date) publishedOn?: Date;
  @Write() @Type(() => Address) homeAddress?: Address;
  @Write({ type: () => Address }) workAddress?: Address;
  @Write() @Type(() => Author) author?: Author;
  @Write() @Type(() => Object, { discriminator: { property: 'kind', subTypes } }) pets?: (Cat | Dog)[];
  @Write() freeForm?: Record<string, unknown>;
  @Write({ secret: true }) code?: string;
  @Put('/books/:id') save!: Action;
  @Patch('/books/:id') patch!: Action;
}

async function roundTrip(wire: object, edit: (book: Book) => unknown = () => undefined) {
  const { client, requests } = await api('');
  const book = Book.using(client).fromWire({ id: 1, ...wire });
  expect(book.changes).toEqual({});
  await edit(book);
  await book.save();
  expect(book.changes).toEqual({});
  return { book, requests, sent: JSON.parse(requests.at(-1)!.text) as unknown };
}

test('@Expose, @Exclude and @Transform apply to a resource', async () => {
  const wire = {
    TITLE: 't',
    one_way: 'w',
    draft_note: 'd',
    local_note: 'l',
    topic_list: 'a,b',
    sides: 0,
    page_count: 4,
  };
  const { book, sent } = await roundTrip(wire, (each) => each.topicList!.push('c'));
  expect({ ...book }).toEqual({
    id: 1,
    title: 't',
    oneWay: 'w',
    draftNote: 'd',
    topicList: ['a', 'b', 'c'],
    sides: 8,
  });
  expect(sent).toEqual({ TITLE: 't', out: 'w', topic_list: 'a,b,c' });
});

test('a PATCH holds only what changed, and errors come back under the exposed name', async () => {
  const { client, lines } = await api(reply(422, { errors: { TITLE: ['is taken'] } }));
  const book = Book.using(client).fromWire({ id: 1, TITLE: 't', topic_list: 'a' }).assign({ title: 'u' });
  await book.patch();
  expect(lines()).toEqual(['PATCH /books/1 {"TITLE":"u"}']);
  expect(book.errors).toEqual({ title: ['is taken'] });
});

test.each([
  ['home_address', 'homeAddress'],
  ['work_address', 'workAddress'],
] as const)('the rules of nested classes apply at any depth, with keys: %s', async (key, name) => {
  const address = { ZIP: '3011', street_name: 'Gasse', geo_data: { checked_at: '2020-01-15' } };
  const { book, sent } = await roundTrip({ [key]: { ...address, internal: 'x' } });
  expect(book[name]).toBeInstanceOf(Address);
  expect(book[name]).toEqual({
    zip: '3011',
    streetName: 'Gasse',
    geoData: { checkedAt: new Date('2020-01-15') },
  });
  expect(sent).toEqual({ [key]: address });
  const literal = await roundTrip({}, (each) => each.assign({ [name]: { zip: '1', streetName: 's' } }));
  expect(literal.sent).toEqual({ [key]: { ZIP: '1', street_name: 's' } });
});

test('@Type(() => Date) keeps a day, and refuses what is no date', async () => {
  expect((await roundTrip({ published_on: '2020-01-15' })).sent).toEqual({ published_on: '2020-01-15' });
  expect(() => Book.fromWire({ published_on: 'soon' })).toThrow(DecodeError);
  expect(() => Book.fromWire({ home_address: { geo_data: { checked_at: 'soon' } } })).toThrow(/"soon"/);
});

test('@Type makes a tracked record of a resource class', async () => {
  const author = { id: 2, full_name: 'a', errors: ['x'] };
  const { requests } = await roundTrip({ author }, (book) => book.author!.update({ name: 'b' }));
  expect(requests.map(({ line }) => line)).toEqual([
    'PATCH /authors/2 {"full_name":"b"}',
    'PUT /books/1 {"author":{"id":2,"full_name":"b"}}',
  ]);
});

test('a discriminator picks classes, and goes back out', async () => {
  const pets = [
    { kind: 'cat', lives: 9 },
    { kind: 'dog', good_boy: true },
  ];
  const { book, sent } = await roundTrip({ pets });
  expect(book.pets?.map((pet) => pet.constructor)).toEqual([Cat, Dog]);
  expect(sent).toEqual({ pets });
});

test('free-form values come through class-transformer whole', async () => {
  const text = '{"constructor":"x","toString":1,"__proto__":{"a":1},"errors":[{"some_key":null}]}';
  const { requests } = await roundTrip({ free_form: JSON.parse(text) as unknown });
  expect(requests[0]!.text).toBe(`{"free_form":${text}}`);
});

test('a class-level @Exclude applies above and below @Resource', () => {
  @Exclude()
  @Resource()
  class Above extends Model<Above> {
    @Read() @Expose() readonly id!: number;
    @Write() hidden?: string;
  }
  @Resource()
  @Exclude()
  class Below extends Model<Below> {
    @Read() @Expose() readonly id!: number;
    @Write() hidden?: string;
  }
  const wire = { id: 1, hidden: 'x' };
  expect([{ ...Above.fromWire(wire) }, { ...Below.fromWire(wire) }]).toEqual([{ id: 1 }, { id: 1 }]);
  expect(instanceToPlain(new Below(wire))).toEqual({ id: 1 });
});

test('instanceToPlain leaves secrets out, though they are sent', async () => {
  const { book, sent } = await roundTrip({ id: 2n ** 60n, code: 'hunter2' });
  expect(JSON.stringify(instanceToPlain(book))).toBe('{"id":"1152921504606846976"}');
  expect(sent).toEqual({ code: 'hunter2' });
});

test('emitted metadata stands in for type', () => {
  @Resource()
  class Event extends Model<Event> {
    @Read() readonly id!: number;
    @Write() at!: Date;
    @Write() cat!: Cat;
    @Write() file!: Blob;
  }
  const isEmitted = Reflect.hasMetadata('design:type', Event.prototype, 'at');
  const { at, cat, file } = Event.fromWire({ at: '2020-01-15', cat: {}, file: { url: 'u' } });
  expect([at instanceof Date, cat instanceof Cat, file]).toEqual([isEmitted, isEmitted, { url: 'u' }]);
});

@Resource()
class Person extends Model<Person> {
  @Read() readonly id!: number;
  @Read() @Type(() => Number) readonly serial?: number | bigint;
  @Write() first?: string;
  @Write() @Expose() @Transform(({ value }) => (value as string[] | undefined) ?? []) tags!: string[];
  @Read()
  @Expose()
  @Transform(({ obj }: { obj: Record<string, string> }) => [obj.first, obj.last].join(' '))
  readonly full!: string;
  @Patch('/people/:id') save!: Action;
}

test('a partial response updates only its fields, and what is computed from them', async () => {
  const { client } = await api({ id: 1, first: 'C' });
  const person = Person.using(client).fromWire({ id: 1, first: 'A', last: 'B', tags: ['t'] });
  await person.update({ first: 'C' });
  expect([person.tags, person.full]).toEqual([['t'], 'C B']);
});

test('under @Type an untouched number goes back as it came, and an edit in its own type', async () => {
  class Size {
    @Type(() => Number) width!: number;
    @Type(() => String) code!: string;
    unit!: string;
  }
  @Resource()
  class Bolt extends Model<Bolt> {
    @Read() readonly id!: number;
    @Write() @Type(() => Size) size!: Size;
    @Patch('/bolts/:id') save!: Action;
  }
  const { client, lines } = await api({});
  const bolt = Bolt.using(client).fromWire({ id: 1, size: { width: '1.50', code: 7, unit: 'm' } });
  for (const edit of [{ unit: 'yd' }, { width: 3, code: '8' }]) {
    Object.assign(bolt.size, edit);
    await bolt.save();
  }
  expect(lines()).toEqual([
    'PATCH /bolts/1 {"size":{"width":"1.50","code":7,"unit":"yd"}}',
    'PATCH /bolts/1 {"size":{"width":3,"code":"8","unit":"yd"}}',
  ]);
});

test('@Type neither rounds an integer nor makes up a date', () => {
  expect(Person.fromWire({ serial: 9007199254740993n }).serial).toBe(9007199254740993n);
  for (const day of ['2030-02-30', 'hello 1'])
    expect(() => Book.fromWire({ published_on: day })).toThrow(DecodeError);
});

test('an excluded attribute is never taken for saved, and a passed one is transformed', async () => {
  const { client, lines } = await api('');
  const book = Book.using(client).fromWire({ id: 1 }).assign({ draftNote: 'd' });
  await book.patch({ topicList: ['a', 'b'] } as never);
  expect([lines(), Object.keys(book.changes)]).toEqual([
    ['PATCH /books/1 {"topic_list":"a,b"}'],
    ['draftNote'],
  ]);
  expect(book.topicList).toEqual(['a', 'b']);
});

test('a value of another class is a change, though its fields are equal', () => {
  expect(Book.fromWire({ pets: [{ kind: 'cat' }] }).assign({ pets: [new Dog()] }).isDirty).toBe(true);
});

class Reading {
  @Type(() => Date) at?: Date;
  @Type(() => String) sum?: string;
  rate?: number;
  [key: string]: unknown;
}

@Resource()
class Meter extends Model<Meter> {
  @Read() readonly id!: number;
  @Write() @Type(() => Reading) readings!: Reading[];
  @Get('/meters/:id') reload!: Action;
  @Put('/meters/:id') save!: Action;
}

test('values that pass through class-transformer go back as they came', async () => {
  const second = '{"at":"2016-12-31T23:59:60Z","sum":1234.123456789012345678,"rate":2.50}';
  const { client, requests } = await api(
    `{"id":1,"readings":[{"at":"2030-01-15"},${second},{"at":""}]}`,
    reply(204),
  );
  const meter = new (Meter.using(client))({ id: 1 });
  await meter.reload();
  meter.readings.shift();
  await meter.save();
  expect([meter.readings[0]!.sum, requests[1]!.text]).toEqual([
    '1234.123456789012345678',
    `{"readings":[${second},{"at":null}]}`,
  ]);
});

test("ever new keys don't pile up in class-transformer's store", async () => {
  const { defaultMetadataStorage } = createRequire(import.meta.url)('class-transformer/cjs/storage.js') as {
    defaultMetadataStorage: { _transformMetadatas: Map<unknown, Map<string, unknown>> };
  };
  const count = () =>
    [...defaultMetadataStorage._transformMetadatas.values()].reduce((sum, rules) => sum + rules.size, 0);
  const { client, requests } = await api(reply(204));
  const countAfter = async (prefix: string) => {
    const readings = Array.from({ length: 2100 }, (_, index) => ({ [`${prefix}${index}`]: index }));
    await Meter.using(client).fromWire({ id: 1, readings }).save();
    expect(JSON.parse(requests.at(-1)!.text)).toEqual({ readings });
    return count();
  };
  expect(await countAfter('a')).toBe(await countAfter('b'));
});
