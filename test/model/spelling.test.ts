import { DecodeError, dictionaryOf, Get, Model, Patch, Put, Read, Resource, Write } from 'kyrie';
import type { Action, ClientOptions, Many, One, ResourceOptions } from 'kyrie';
import { expect, onTestFinished, test, vi } from 'vitest';
import { reactive } from 'vue';
import { api } from '../support/fabric.js';
import { failure, reply } from '../support/server.js';

class Slot {
  @Write({ type: () => Date }) start?: Date;
  @Write() rate?: number;
}

function accountClass(options: ResourceOptions = {}) {
  @Resource({ unknown: 'keep', ...options })
  class Account extends Model<Account> {
    @Read() readonly id!: number;
    @Write() balance?: number;
    @Write({ type: () => String }) exact?: string;
    @Write({ type: () => Number }) quoted?: number;
    @Write({ type: () => Boolean }) flag?: boolean;
    @Write() meta?: Record<string, unknown>;
    @Write() rates?: number[];
    @Write({ type: () => [String] }) texts?: string[];
    @Write({ type: () => Date }) at?: Date | null | '';
    @Write({ type: () => Date, dateOnly: true }) day?: Date;
    @Write({ type: () => [Date] }) dates?: Date[];
    @Write({ type: () => [Slot] }) slots?: Slot[];
    @Write({ type: () => dictionaryOf(Slot) }) byName?: Record<string, Slot>;
    @Write({ key: ['limits', 'daily'] }) limit?: number;

    @Get('/accounts/1') static find: One<Account>;
    @Get('/accounts') static all: Many<Account>;
    @Put('/accounts/:id') save!: Action;
    @Patch('/accounts/:id/:balance/:at', { payload: 'none' }) touch!: Action;
    @Get('/accounts/:id') reload!: Action;
  }
  return Account;
}

const Plain = accountClass();

/** Loads an account with these fields. `saved` sends it whole, and gives the text of its fields. */
async function load(fields: string, Account = Plain, options: ClientOptions = {}) {
  const state = { text: `{"id":1,${fields}}` };
  const { clientWith, requests } = await api(({ method }) => (method === 'GET' ? state.text : reply(204)));
  const account = await Account.using(clientWith(options)).find();
  const saved = async (record = account) => (await record.save(), requests.at(-1)!.text.slice(1, -1));
  return { account, saved, state, requests };
}

test.each([
  '"balance":90071992547409.93',
  '"balance":12.50',
  '"balance":1.0',
  '"balance":1E3',
  '"balance":1e400',
  '"balance":-0.0',
  '"exact":0.00000010',
  '"exact":true',
  '"quoted":"12.50"',
  '"flag":1',
  '"meta":{"a":[1.0,1,{"b":0.10}],"text":"1.50 \\" 2.0,\\\\","c":2.0}',
  '"rates":[90071992547409.93,90071992547409.94,1,1.0]',
  '"at":"2016-12-31T23:59:60Z"',
  '"day":"2030-01-15T14:30:00+02:00"',
  '"slots":[{"rate":1.0},{"rate":1}]',
  '"byName":{"en_GB":{"start":"2030-01-15","rate":2.50}}',
  '"limits":{"monthly":1.10,"daily":2.50}',
  '"undeclared":{"deep":[5.00]},"other":7.0',
])('%s goes back as it came, also after a reload and through a proxy', async (fields) => {
  const { account, saved } = await load(fields);
  expect([account.isDirty, await saved()]).toEqual([false, fields]);
  await account.reload();
  expect(await saved(reactive(account))).toBe(fields);
});

test('a number is a plain number, and a text has all its digits', async () => {
  const { account, saved } = await load(
    '"balance":12.50,"exact":1234.123456789012345678,"texts":[0.00000010]',
  );
  expect(account.toJSON()).toEqual({
    id: 1,
    balance: 12.5,
    exact: '1234.123456789012345678',
    texts: ['0.00000010'],
  });
  account.assign({ balance: 13.5, exact: '0.100000000000000000001' }).texts!.push('2.50', 'n/a');
  expect(await saved()).toBe(
    '"balance":13.5,"exact":0.100000000000000000001,"texts":[0.00000010,2.50,"n/a"]',
  );
});

test('digits that a reload changes are sent, though the number is the same', async () => {
  const { account, saved, state } = await load('"meta":{"sum":90071992547409.93}');
  state.text = '{"id":1,"meta":{"sum":90071992547409.94}}';
  await account.reload();
  expect(await saved()).toBe('"meta":{"sum":90071992547409.94}');
});

test('an untouched value is in a path as it came', async () => {
  const { account, requests } = await load('"balance":1.10,"at":"2030-01-15T10:00:00.123456Z"');
  await account.touch();
  expect(requests[1]!.url).toBe('/accounts/1/1.10/2030-01-15T10%3A00%3A00.123456Z');
});

test("users' functions get plain numbers, and digits pass through wrap and unwrap", async () => {
  const Account = accountClass({
    unwrap: (body: { id: number; data: object }) => ({ id: body.id, ...body.data }),
    wrap: (payload) => ({ data: { ...payload, kind: typeof payload.balance } }),
  });
  expect(await (await load('"data":{"balance":90071992547409.93}', Account)).saved()).toBe(
    '"data":{"balance":90071992547409.93,"kind":"number"}',
  );
  const stringifyJson = (value: unknown) => JSON.stringify(structuredClone(value));
  expect(await (await load('"balance":12.50', Plain, { stringifyJson })).saved()).toBe('"balance":12.5');
});

test('spelling stays with an item that moves, is copied or is rolled back', async () => {
  const [day, time] = ['"2030-01-15"', '"2030-01-16T14:30:00.123456Z"'];
  const { account, saved } = await load(
    `"rates":[1.0,2.50],"dates":[${day},${time}],"slots":[{"start":${day}},{"start":${time}}]`,
  );
  for (const list of [account.rates, account.dates, account.slots]) list!.pop();
  account.rollback();
  for (const list of [account.rates, account.dates, account.slots]) list!.shift();
  const expected = `"rates":[2.50],"dates":[${time}],"slots":[{"start":${time}}]`;
  expect(await saved()).toBe(expected);
  account.slots = account.slots!.map((slot) => ({ ...slot }));
  expect(await saved()).toBe(expected);
  account.slots.push({ start: new Date('2030-02-01T08:00:00Z') });
  expect(await saved()).toContain('{"start":"2030-02-01T08:00:00.000Z"}');
});

test('a new item is a day where all the others are', async () => {
  const { account, saved } = await load('"slots":[{"start":"2030-01-15"},{"start":null}]');
  account.slots![1]!.start = new Date('2030-01-16');
  account.slots!.push({ start: new Date('2030-01-17') });
  expect(await saved()).toBe(
    '"slots":[{"start":"2030-01-15"},{"start":"2030-01-16"},{"start":"2030-01-17"}]',
  );
});

test.each([
  ['America/New_York', 18],
  ['America/New_York', 20],
  ['Europe/Berlin', 2],
  ['Europe/London', 23],
])('a date-only value in %s at %i o’clock is the local day', async (zone, hour) => {
  vi.stubEnv('TZ', zone);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { account, saved } = await load('"day":"2030-01-01"');
  expect(await saved(account.assign({ day: new Date(2030, 0, 15, hour) }))).toBe('"day":"2030-01-15"');
});

test('a date-only value that came as midnight goes back as its day', async () => {
  expect(await (await load('"day":"2030-01-15T00:00:00+09:00"')).saved()).toBe('"day":"2030-01-15"');
});

test('empty text in a date is null both ways, and a leap second is a date', async () => {
  const { account, saved } = await load('"at":"","dates":["2016-12-31T23:59:60Z"]');
  expect([account.at, account.dates]).toEqual([null, [new Date('2016-12-31T23:59:59.999Z')]]);
  expect(await saved(account.assign({ at: '', dates: [] }))).toBe('"at":null,"dates":[]');
});

test('the error for a bad date names its item', async () => {
  const { client } = await api([{ id: 7 }, { id: 8, slots: [{}, {}, { start: 'soon' }] }]);
  const error = await failure(Plain.using(client).all());
  expect(error).toBeInstanceOf(DecodeError);
  expect(error.message).toContain(
    'Slot.start should be a date, but is "soon", in item 2 of Account.slots, in item 1 (id 8)',
  );
});
