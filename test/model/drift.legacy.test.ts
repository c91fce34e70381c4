import { Transform, Type } from 'class-transformer';
import { Crud, Read, Resource } from 'kyrie';
import { watchDrift } from 'kyrie/testing';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';

test("watchDrift knows class-transformer's rules", async () => {
  class Maker {
    @Read() name!: string;
  }
  @Resource()
  class Lamp extends Crud<Lamp>('/lamps') {
    @Read() readonly id!: number;
    @Type(() => Date) @Read() readonly madeOn!: unknown;
    @Transform(({ value }) => Date.parse(value as string)) @Read() readonly soldOn!: unknown;
    @Read() readonly dueOn!: unknown;
    @Type(() => Maker) @Read() readonly maker!: unknown;
  }
  const day = '2030-01-15';
  const { client } = await api({
    id: 1,
    madeOn: day,
    soldOn: day,
    dueOn: day,
    maker: { name: 'Flos', town: 'Brescia' },
  });
  const drift = watchDrift(client);
  await Lamp.using(drift.client).find({ id: 1 });
  expect(drift.report()).toEqual([
    { resource: 'Lamp', field: 'dueOn', kind: 'untyped-date' },
    { resource: 'Maker', field: 'town', kind: 'undeclared' },
  ]);
});
