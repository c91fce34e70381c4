import { createClient, DefinitionError, Get, Model, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import type { Action, Attributes, One } from 'kyrie';
import { expect, test, vi } from 'vitest';
import { api, Fabric } from '../support/fabric.js';

@Resource({ wrap: 'silk' })
class Silk extends Fabric {
  @Write() threadCount = 100;
  @Write({ key: 'title' }) override name = 'plain';
  @Get('/silks/:id') static override find: One<Silk, { id: unknown }>;
  @Put('/silks/:id') override replace: Action = undefined as never;

  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- it types the subclass's attributes
  constructor(attributes?: Attributes<Silk>) {
    super(attributes);
  }
}

test('a subclass inherits options, attributes and endpoints, and overrides each', async () => {
  const { client, lines } = await api({ id: 1, thread_count: 5 });
  const silk = new (Silk.using(client))({ threadCount: 200 });
  await silk.save();
  await silk.replace();
  expect(await Silk.using(client).find({ id: 1 })).toBeInstanceOf(Silk);
  expect(await Silk.using(client).insert()).toBeInstanceOf(Silk);
  expect(await Fabric.using(client).find({ id: 1 })).not.toHaveProperty('threadCount');
  expect(lines()).toEqual([
    'POST /fabrics {"silk":{"title":"plain","tags":[],"thread_count":200}}',
    'PUT /silks/1 {"silk":{"title":"plain","tags":[],"thread_count":5}}',
    'GET /silks/1',
    'POST /fabrics',
    'GET /fabrics/1',
  ]);
  expect(Silk.name).toBe('Silk');
});

test('a base class needs no @Resource, and neither does a subclass that declares nothing', async () => {
  abstract class Base<Self> extends Model<Self> {
    @Read() readonly id!: number;
    @Post('/things') create!: Action;
  }
  @Resource()
  class Thing extends Base<Thing> {
    @Write() name!: string;
    readonly #mark = '!';
    get loud() {
      return this.name + this.#mark;
    }
  }
  class Plain extends Thing {}
  const { client } = await api({ id: 1 });
  const thing = new (Plain.using(client))({ name: 'a' });
  await thing.create();
  expect([thing.id, thing.loud, thing instanceof Plain]).toEqual([1, 'a!', true]);
});

test('using leaves the class alone, and its records keep their client', async () => {
  const [first, second] = [await api({ id: 1 }), await api({ id: 2 })];
  const { find } = first.Fabric;
  const [a, b] = [await find({ id: 1 }), await second.Fabric.find({ id: 2 })];
  await Promise.all([a.destroy(), b.destroy()]);
  expect([first.lines()[1], second.lines()[1]]).toEqual(['DELETE /fabrics/1', 'DELETE /fabrics/2']);
  expect([a instanceof Fabric, a instanceof second.Fabric, a.constructor === Fabric]).toEqual([
    true,
    true,
    true,
  ]);
  await expect(Fabric.find({ id: 1 })).rejects.toThrow(/Fabric\.find has no client.*Fabric\.using/);
});

test('a client function is asked at each call', async () => {
  const [first, second] = [await api({ id: 1 }), await api({ id: 1 })];
  let client = first.client;
  @Resource({ client: () => client })
  class Lazy extends Fabric {}
  const record = await Lazy.find({ id: 1 });
  client = second.client;
  await record.reload();
  expect([first.requests.length, second.requests.length]).toEqual([1, 1]);
});

test('methods can be mocked and restored', async () => {
  const { Fabric } = await api({ id: 1 });
  const spy = vi.spyOn(Fabric, 'find').mockResolvedValue(new Fabric({ id: 5 }));
  expect((await Fabric.find({ id: 1 })).id).toBe(5);
  spy.mockRestore();
  expect((await Fabric.find({ id: 1 })).id).toBe(1);
});

const mistakes: [RegExp, () => unknown][] = [
  [
    /NoId has no attribute "id".*id: false/,
    () => {
      @Resource()
      class NoId extends Model<NoId> {
        @Post('/a') create!: Action;
      }
      return NoId;
    },
  ],
  [
    /Reserved\.then takes a reserved name.*key: 'then'/,
    () => {
      @Resource({ id: false })
      class Reserved extends Model<Reserved> {
        @Read() then?: string;
      }
      return Reserved;
    },
  ],
  [
    /Twice\.name is declared twice/,
    () => {
      @Resource({ id: false })
      class Twice extends Model<Twice> {
        @Read() @Write() name?: string;
      }
      return Twice;
    },
  ],
  [
    /Twins\.b has the same wire name as a/,
    () => {
      @Resource({ id: false })
      class Twins extends Model<Twins> {
        @Write() a?: string;
        @Write({ key: 'a' }) b?: string;
      }
      return Twins;
    },
  ],
  [
    /Brace\.get has a stray brace/,
    () => {
      @Resource({ id: false })
      class Brace extends Model<Brace> {
        @Get('/a/{id') static get: One<Brace>;
      }
      return Brace;
    },
  ],
  [
    /Keys has the keys "camel". Use one of: snake_case/,
    () => {
      @Resource({ keys: 'camel' as never })
      class Keys extends Model<Keys> {}
      return Keys;
    },
  ],
  [
    /at must be given by an arrow function: type: \(\) => Date/,
    () => {
      class Eager {
        @Read({ type: Date as never }) at?: Date;
      }
      return Eager;
    },
  ],
  [
    /Bare has no @Resource/,
    () => {
      class Bare extends Model<Bare> {
        @Get('/a') static all: One<Bare>;
      }
      return Bare.all();
    },
  ],
  [
    /Child has no @Resource/,
    () => {
      class Child extends Fabric {
        @Write() extra?: string;
      }
      return new Child();
    },
  ],
  [
    /Sub has no @Resource/,
    () => {
      class Sub extends Fabric {
        @Patch('/a') extra!: Action;
      }
      return new Sub();
    },
  ],
  [
    /Still\.update needs a save endpoint/,
    () => {
      @Resource({ id: false, client: createClient() })
      class Still extends Model<Still> {}
      return new Still().update({});
    },
  ],
  [/save was called without its record/, () => (0, new Fabric().save)()],
];

test.each(mistakes)('a mistake is named with its fix: %s', async (message, declare) => {
  const outcome = Promise.resolve().then(declare);
  await expect(outcome).rejects.toThrow(DefinitionError);
  await expect(outcome).rejects.toThrow(message);
});
