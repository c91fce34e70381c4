import { dictionaryOf, Model, Post, Read, Resource, Write, type Action } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { reply } from '../support/server.js';

class Price {
  @Write() unitCents?: number;
}

@Resource({ keys: 'snake_case' })
class Task extends Model<Task> {
  @Read() readonly id!: number;
  @Write() due?: string;
  @Write() dueDate?: string;
  @Write() authorId?: number;
  @Write() status?: string;
  @Write() straße?: string;
  @Write({ key: ['metadata', 'name'] }) title?: string;
  @Write({ type: () => dictionaryOf(Price) }) prices?: Record<string, Price>;
  @Post('/tasks') create!: Action;
}

async function errorsFor(body: unknown) {
  const { client } = await api(reply(422, body));
  const task = new (Task.using(client))();
  expect(await task.create()).toBe(false);
  return task.errors;
}

test.each([
  [
    {
      type: 'https://example.com/no-credit',
      title: 'No credit',
      detail: 'That costs 50.',
      balance: 30,
      accounts: ['/account/1'],
    },
    { base: ['That costs 50.'] },
  ],
  [{ errors: [{ detail: 'is missing', pointer: '#/stra%C3%9Fe' }] }, { straße: ['is missing'] }],
  [
    { errors: ['Due date must be later', 'Due is odd', 'Author must exist', 'Try again'] },
    {
      dueDate: ['Due date must be later'],
      due: ['Due is odd'],
      authorId: ['Author must exist'],
      base: ['Try again'],
    },
  ],
  [
    { code: 'invalid', message: 'Invalid', data: { status: 400, params: { status: 'is unknown' } } },
    { status: ['is unknown'] },
  ],
  [
    { errors: { 'metadata.name': ['is taken'], 'prices.en_GB.unit_cents': ['is low'] } },
    { title: ['is taken'], 'prices.en_GB.unitCents': ['is low'] },
  ],
])('%j is placed', async (body, errors) => {
  expect(await errorsFor(body)).toEqual(errors);
});

test.each(['data.', 'status.', '0.', 'x.'])('a field path of 40 kB of %s is a refusal', async (step) => {
  const errors = await errorsFor({ errors: { [step.repeat(40_000 / step.length)]: ['is deep'] } });
  expect(JSON.stringify(errors)).toMatch(/^.{0,400}is deep"\]\}$/);
});
