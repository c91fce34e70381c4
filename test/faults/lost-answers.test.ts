import {
  Model,
  NetworkError,
  Patch,
  Post,
  Read,
  Resource,
  Write,
  type Action,
  type ClientOptions,
} from 'kyrie';
import { expect, test } from 'vitest';
import { connect, reset } from '../client/transports.js';
import { held, reply, serve } from '../support/server.js';

@Resource({ validate: (fabric: Fabric) => (fabric.name ? undefined : { name: 'is empty' }) })
class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name = 'plain';

  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Patch('/fabrics/:id', { format: 'merge-patch' }) merge!: Action;
}

async function setUp(answers: Parameters<typeof serve>, options: ClientOptions = { idempotencyKey: true }) {
  const { url, requests, lines } = await serve(...answers);
  /** Each request's key as a number, the same for the same key. */
  const keys = () => {
    const all = requests.map(({ headers }) => headers['idempotency-key']);
    return all.map((key) => all.indexOf(key));
  };
  return { Bound: Fabric.using(connect(url, { retry: false, ...options })), lines, keys };
}

test('a creation is tried again under its key, and an edit made meanwhile is saved after it', async () => {
  const { Bound, lines, keys } = await setUp([reset, reply(201, { id: 1, name: 'silk' }), reply(204)]);
  const fabric = new Bound({ name: 'silk' });
  await expect(fabric.save()).rejects.toThrow(NetworkError);
  expect(await fabric.update({ name: 'wool' })).toBe(true);
  expect(lines().slice(1)).toEqual(['POST /fabrics {"name":"wool"}', 'PATCH /fabrics/1 {"name":"wool"}']);
  expect(keys()).toEqual([0, 0, 2]);
  expect(fabric).toMatchObject({ id: 1, name: 'wool', isDirty: false });
});

test('a rollback survives the answer to a second try at creating', async () => {
  const second = held();
  const { Bound, lines } = await setUp([reset, second.handler, reply(204)]);
  const fabric = new Bound().assign({ name: 'silk' });
  await expect(fabric.save()).rejects.toThrow(NetworkError);
  const saving = fabric.update({ name: 'wool' });
  await second.arrived;
  fabric.rollback();
  second.release(reply(201, { id: 1, name: 'wool' }));
  await saving;
  expect(lines().at(-1)).toBe('PATCH /fabrics/1 {"name":"plain"}');
});

test('the key outlasts a server that refuses it with another payload', async () => {
  const mismatch = reply(422, { title: 'Idempotency-Key is already used' });
  const { Bound, keys } = await setUp([reset, mismatch, reply(201, { id: 1, name: 'silk' })]);
  const fabric = new Bound({ name: 'silk' });
  await expect(fabric.save()).rejects.toThrow(NetworkError);
  expect(await fabric.update({ name: 'wool' })).toBe(false);
  expect(await fabric.update({ name: 'silk' })).toBe(true);
  expect(keys()).toEqual([0, 0, 0]);
});

test.each([
  ['wool', { errors: { name: ['is taken'] } }],
  ['silk', { message: 'The shop is full' }],
])('a refusal of %s that shows that nothing was created ends the key', async (refused, body) => {
  const { Bound, keys } = await setUp([
    reply(403),
    reset,
    reply(422, body),
    reply(201, { id: 1, name: 'Felt' }),
  ]);
  const fabric = new Bound();
  for (const name of ['silk', 'silk', refused, '', 'felt']) await fabric.update({ name }).catch(() => false);
  expect(keys()).toEqual([0, 1, 1, 3]);
  expect(fabric).toMatchObject({ name: 'Felt', isDirty: false });
});

test.each(['save', 'merge'] as const)(
  '%s sends a value that was set back after a lost answer',
  async (write) => {
    const { Bound, lines } = await setUp([reset, reply(204)], {});
    const fabric = Bound.fromWire({ id: 1, name: 'silk' }).assign({ name: 'wool' });
    await expect(fabric[write]()).rejects.toThrow(NetworkError);
    await fabric.assign({ name: 'silk' })[write]();
    expect(lines()[1]).toBe('PATCH /fabrics/1 {"name":"silk"}');
    expect(fabric.isDirty).toBe(false);
  },
);

test('a value that is set back after a clear refusal is no change', async () => {
  const { Bound } = await setUp([reply(409)]);
  const fabric = Bound.fromWire({ id: 1, name: 'silk' });
  await expect(fabric.update({ name: 'wool' })).rejects.toThrow('409');
  expect(fabric.assign({ name: 'silk' }).isDirty).toBe(false);
});
