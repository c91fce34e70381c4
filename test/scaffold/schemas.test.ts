import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import {
  crud,
  gives,
  instant,
  integer,
  list,
  object,
  oneCall,
  openapi,
  parameter,
  ref,
  text,
  things,
} from './documents.js';
import { sdkFor } from './workspace.js';

/** Loads `wire` as a `Thing`, runs `script` with it, and creates a copy: nothing may be lost on either way. */
async function roundTrip(document: object, wire: string | object, script: string) {
  const json = typeof wire === 'string' ? wire : JSON.stringify(wire);
  const { run } = await sdkFor(document);
  const { url, requests } = await serve(`{"id":1,${json.slice(1)}`);
  const result = await run(
    `const thing = await api.Thing.find({ id: 1 });
    const { id, ...attributes } = thing;
    await new api.Thing(attributes).create();
    ${script}`,
    url,
  );
  expect(requests[1]?.text).toBe(json);
  return result;
}

test('scalars keep their values and get exact types', async () => {
  const document = things({
    big: { ...integer, format: 'int64' },
    day: { ...text, format: 'date' },
    times: list(instant),
    note: { ...text, nullable: true },
    either: { type: ['string', 'null'] },
    size: { enum: ['s', 'm'] },
  });
  const wire =
    '{"big":9007199254740993,"day":"2020-01-02","times":["2020-01-02T03:04:05.000Z"],"note":null,"either":null,"size":"s"}';

  const result = await roundTrip(
    document,
    wire,
    `thing.note = thing.either = null;
    // @ts-expect-error Not one of the values.
    thing.size = 'xl';
    return [thing.big, thing.day instanceof Date, thing.times?.[0]?.getTime()]`,
  );

  expect(result).toEqual([9007199254740993n, true, 1577934245000]);
});

test('awkward property names become usable attributes', async () => {
  const keys = [
    'errors',
    'save',
    'x-rate',
    '2fa',
    'class',
    '+1',
    '-1',
    'constructor',
    '__proto__',
    'a_b',
    'aB',
    '@type',
    '名前',
    '',
  ];
  const wire = Object.fromEntries(keys.map((key, index) => [key, index]));

  const result = await roundTrip(
    things(Object.fromEntries(keys.map((key) => [key, integer]))),
    wire,
    'return [thing.errorsValue, thing.saveValue, thing.xRate, thing._2fa, thing.class, thing.plus1, thing.minus1, thing.名前]',
  );

  expect(result).toEqual([0, 1, 2, 3, 4, 5, 6, 12]);
});

test('maps and open objects keep every key as it is', async () => {
  const price = object({ net_amount: integer, set_at: instant });
  const document = things(
    {
      unit_price: ref('Price'),
      prices: { additionalProperties: ref('Price') },
      open: { ...object({ a_b: text }), additionalProperties: true },
    },
    { Price: price },
  );
  const wire = {
    unit_price: { net_amount: 1 },
    prices: { de_CH: { net_amount: 2 } },
    open: { a_b: 'x', c_d: 1 },
  };

  const result = await roundTrip(
    document,
    wire,
    `return [thing.unitPrice?.netAmount, thing.prices?.['de_CH']?.net_amount, thing.open?.a_b]`,
  );

  expect(result).toEqual([1, 2, 'x']);
});

const pets = {
  Cat: { allOf: [ref('Pet'), object({ nine_lives: integer })] },
  Dog: { allOf: [ref('Pet'), object({ born_at: instant })] },
};
const pet = {
  ...object({ pet_type: text }, 'pet_type'),
  discriminator: { propertyName: 'pet_type', mapping: { cat: ref('Cat').$ref } },
};

test('a oneOf parent whose variants allOf it is a union that narrows', async () => {
  const document = things(
    { pets: list(ref('Pet')) },
    { ...pets, Pet: { ...pet, oneOf: [ref('Cat'), ref('Dog')] } },
  );
  const wire = {
    pets: [
      { pet_type: 'cat', nine_lives: 9 },
      { pet_type: 'Dog', born_at: '1970-01-01T00:00:00.001Z' },
      { pet_type: 'new', wing_span: 1 },
    ],
  };

  const result = await roundTrip(
    document,
    wire,
    `return thing.pets?.slice(0, 2).map((pet) => (pet.petType === 'cat' ? pet.nineLives : pet.bornAt?.getTime()))`,
  );

  expect(result).toEqual([9, 1]);
});

test('a base with a discriminator stands for its heirs', async () => {
  const wire = { pet: { pet_type: 'cat', nine_lives: 9 } };

  expect(
    await roundTrip(
      things({ pet: ref('Pet') }, { ...pets, Pet: pet }),
      wire,
      'return thing.pet instanceof sdk.Cat',
    ),
  ).toBe(true);
});

test('a resource with variants has the attributes of all', async () => {
  const Pet = {
    ...pet,
    properties: { id: { ...integer, readOnly: true }, pet_type: text },
    oneOf: [ref('Cat'), ref('Dog')],
  };
  const { run, files } = await sdkFor(openapi(crud(ref('Pet')), { ...pets, Pet }));
  const { url, lines } = await serve({ id: 1 });

  await run(`await new api.Pet({ petType: 'cat', nineLives: 9 }).create()`, url);

  expect(lines()).toEqual(['POST /things {"pet_type":"cat","nine_lives":9}']);
  expect(files['resources/pet.ts']).toContain('/** Only where `petType` is `cat`. */');
});

test.each([
  ['a oneOf', { oneOf: [ref('Cat'), ref('Dog')] }],
  ['heirs', {}],
])('a resource with a discriminator and %s has a subclass for each variant', async (_, variants) => {
  const Pet = { ...pet, properties: { id: { ...integer, readOnly: true }, pet_type: text }, ...variants };
  const Cat = { allOf: [ref('Pet'), object({ nine_lives: integer }, 'nine_lives')] };
  const { run } = await sdkFor(openapi(crud(ref('Pet')), { ...pets, Cat, Pet }));
  const cat = { id: 1, pet_type: 'cat', nine_lives: 9 };
  const { url, lines } = await serve([cat, { id: 2, pet_type: 'Dog' }, { id: 3, pet_type: 'new' }], cat);

  const result = await run(
    `const all = await api.Pet.all();
    const [first] = all;
    if (first instanceof api.Cat) await first.update({ nineLives: first.nineLives - 1 });
    await new api.Cat({ nineLives: 9 }).create();
    const general = new api.Pet({ petType: 'cat' });
    await general.create();
    return [all.map((one) => one.constructor.name), general.nineLives, general.isDirty]`,
    url,
  );

  expect(result).toEqual([['Cat', 'Dog', 'Pet'], 9, false]);
  expect(lines().slice(1)).toEqual([
    'PATCH /things/1 {"pet_type":"cat","nine_lives":8}',
    'POST /things {"pet_type":"cat","nine_lives":9}',
    'POST /things {"pet_type":"cat"}',
  ]);
});

test('unions without a discriminator lose nothing', async () => {
  const schemas = {
    Card: object({ card_number: text }, 'card_number'),
    Bank: object({ bank_code: text }, 'bank_code'),
  };
  const document = things(
    {
      one: list({ oneOf: [ref('Card'), ref('Bank')] }),
      any: { anyOf: [ref('Card'), ref('Bank')] },
      mixed: list({ oneOf: [text, ref('Card')] }),
      grid: list(list(ref('Card'))),
    },
    schemas,
  );
  const [card, bank] = [{ card_number: '1' }, { bank_code: '2' }];
  const wire = { one: [card, bank], any: { ...card, ...bank }, mixed: ['id', card], grid: [[card]] };

  const result = await roundTrip(
    document,
    wire,
    `return [thing.one?.[1] instanceof sdk.Bank, thing.any?.bankCode, thing.mixed?.map((item) => (typeof item === 'string' ? item : item.cardNumber)), thing.grid?.[0]?.[0]?.cardNumber]`,
  );

  expect(result).toEqual([true, '2', ['id', '1'], '1']);
});

test('schemas may refer to each other and to themselves', async () => {
  const schemas = {
    Left: object({ right_side: ref('Right') }),
    Right: object({ left_side: ref('Left'), same_side: ref('Right') }),
    Json: { oneOf: [text, list(ref('Json')), { additionalProperties: ref('Json') }] },
  };
  const wire = { left: { right_side: { same_side: { left_side: {} } } }, json: { a_b: ['c'] } };

  const result = await roundTrip(
    things({ left: ref('Left'), json: ref('Json') }, schemas),
    wire,
    'return thing.left?.rightSide?.sameSide?.leftSide instanceof sdk.Left',
  );

  expect(result).toBe(true);
});

test('a property may be required in one allOf branch and declared in another', async () => {
  const { files } = await sdkFor(
    oneCall('get', '/p', gives(ref('A')), {
      A: { allOf: [{ required: ['a'] }, object({ a: text, b: text })] },
    }),
  );

  expect(files['models/a.ts']).toBe('export interface A {\n  a: string;\n  b?: string;\n}\n');
});

test('schema names clash neither with each other, nor with globals and imports', async () => {
  const names = ['user', 'User', 'File', 'Date', 'Model', 'Record', 'con', '1st', '../../up'];
  const schemas = Object.fromEntries(names.map((name) => [name, object({ made_at: instant })]));
  const properties = Object.fromEntries(
    names.map((name, index) => [`p${index}`, ref(name.replaceAll('/', '~1'))]),
  );
  const { files, run } = await sdkFor(things(properties, schemas));
  const reversed = await sdkFor(things(properties, Object.fromEntries(Object.entries(schemas).reverse())));

  expect(await run('return Object.keys(sdk).sort()')).toEqual([
    'Api1st',
    'ApiCon',
    'ApiDate',
    'ApiFile',
    'ApiModel',
    'ApiRecord',
    'Thing',
    'Up',
    'User',
    'User2',
    'createApi',
  ]);
  expect(reversed.files).toEqual(files);
});

test("a document's text stays text", async () => {
  const nasty = '*/ throw 1; /* \' " ` ${x} \\ \u2028 ../\n@ts-expect-error';
  const operation = {
    operationId: 'weave',
    summary: nasty,
    deprecated: true,
    externalDocs: { url: nasty },
    parameters: [parameter('query', `q${nasty}`, { enum: [nasty] }, { description: nasty, required: true })],
  };
  const { run, files } = await sdkFor({ ...oneCall('get', "/it's/:1", operation), info: { title: nasty } });
  const { url, requests } = await serve({});

  await run('await api.MillApi.weave()', url);

  expect([...requests[0]!.query]).toEqual([[`q${nasty}`, nasty]]);
  expect(files['resources/mill-api.ts']).toContain(' * @deprecated\n');
});
