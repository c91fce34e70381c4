import { HttpError, Model, Patch, Post, Read, Resource, ValidationError, Write } from 'kyrie';
import type { Action, One, ResourceOptions } from 'kyrie';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { api } from '../support/fabric.js';
import { failure, reply } from '../support/server.js';

class Address {
  @Write() zipCode?: string;
}

@Resource({ keys: 'snake_case' })
class User extends Model<User> {
  @Read() readonly id!: number;
  @Write() firstName?: string;
  @Write() title?: string;
  @Write() body?: string;
  @Write({ key: 'address_line_1' }) addressLine1?: string;
  @Write({ type: () => [Address] }) pastHomes?: Address[];
  @Write() extraData?: object;
  @Write({ secret: true }) pin?: string;
  @Post('/users') static insert: One<User>;
  @Post('/users') create!: Action;
  @Patch('/users/:id') save!: Action;
}

async function userWith(options: ResourceOptions, ...answers: Parameters<typeof api>) {
  const server = await api(...answers);
  @Resource({ ...options, client: server.client })
  class Configured extends User {}
  return { ...server, Configured, user: new Configured({ pin: 'hunter2' }) };
}

async function errorsFor(body: unknown, options: ResourceOptions = {}, status = 422) {
  const { user } = await userWith(options, reply(status, body));
  expect([await user.save(), user.isValid, user.isPersisted]).toEqual([false, false, false]);
  return user.errors;
}

test.each([
  { errors: { first_name: ['is missing'] } },
  { message: 'The given data was invalid.', errors: { first_name: 'is missing' } },
  { title: 'One or more validation errors occurred.', errors: { FirstName: ['is missing'] } },
  { first_name: ['is missing'] },
  { first_name: 'is missing' },
  { errors: [{ detail: 'is missing', source: { pointer: '/data/attributes/first_name' } }] },
  { title: 'Invalid', errors: [{ detail: 'is missing', pointer: '#/first_name' }] },
  { title: 'Invalid', 'invalid-params': [{ name: 'first_name', reason: 'is missing' }] },
  { detail: [{ loc: ['body', 'first_name'], msg: 'is missing' }] },
  { error: { message: 'is missing', param: 'first_name' } },
  { errors: { user: { first_name: ['is missing'] } } },
  { violations: [{ propertyPath: 'firstName', message: 'is missing' }] },
  [{ field: 'user[first_name]', message: 'is missing' }],
])('places the message of %j', async (body) => {
  expect(await errorsFor(body, { wrap: 'user' })).toEqual({ firstName: ['is missing'] });
});

test("places GitHub's codes and Nest's sentences", async () => {
  const github = { message: 'Validation Failed', errors: [{ field: 'first_name', code: 'missing_field' }] };
  expect(await errorsFor(github)).toEqual({ firstName: ['missing_field'] });
  const nest = {
    message: ['first_name should not be empty', 'Try again'],
    error: 'Bad Request',
    statusCode: 400,
  };
  expect(await errorsFor(nest, { validationErrors: { statuses: [400] } }, 400)).toEqual({
    firstName: ['first_name should not be empty'],
    base: ['Try again'],
  });
});

test.each([
  [{ errors: { address_line_1: ['bad'] } }, { addressLine1: ['bad'] }],
  [{ errors: { 'past_homes[1].zip_code': ['bad'] } }, { 'pastHomes.1.zipCode': ['bad'] }],
  [{ past_homes: [{}, { zip_code: ['bad'] }] }, { 'pastHomes.1.zipCode': ['bad'] }],
  [{ errors: { extra_data: { some_key: ['bad'] } } }, { 'extraData.some_key': ['bad'] }],
  [{ detail: [{ loc: ['body', 'body'], msg: 'bad' }] }, { body: ['bad'] }],
  [
    { title: ['bad'], non_field_errors: ['worse'] },
    { title: ['bad'], base: ['worse'] },
  ],
  [{ title: 'Invalid', status: 422 }, { base: ['Invalid'] }],
  [{ message: 'Body too long' }, { base: ['Body too long'] }],
  [{ errors: { colour: ['bad'] } }, { base: ['colour: bad'] }],
  ['{"errors":{"__proto__":["bad"]}}', { base: ['__proto__: bad'] }],
  [{ errors: { pin: ['hunter2 is too weak'] } }, { pin: ['[FILTERED] is too weak'] }],
  ['Not today', { base: ['Not today'] }],
])('maps %j to attributes', async (body, errors) => {
  expect(await errorsFor(body)).toEqual(errors);
});

test.each([undefined, {}, { errors: [] }, 'null', '<html>no</html>'])(
  'errors is not empty after %j',
  async (body) => {
    expect(await errorsFor(body)).toEqual({ base: ['was refused with status 422'] });
  },
);

test("takes a parser of the user's", async () => {
  const parse = (body: { wrong: string[] }) => Object.fromEntries(body.wrong.map((key) => [key, 'is wrong']));
  const options = { validationErrors: { parse } };
  expect(await errorsFor({ wrong: ['first_name'] }, options)).toEqual({ firstName: ['is wrong'] });
  expect(await errorsFor({ message: 'from a proxy' }, options)).toEqual({ base: ['from a proxy'] });
});

test('each attempt replaces the errors, and other statuses throw', async () => {
  const { user } = await userWith({}, reply(422, { title: ['a'] }), reply(422, { body: ['b'] }), reply(400), {
    id: 1,
  });
  await user.save();
  await user.save();
  expect(user.errors).toEqual({ body: ['b'] });
  await expect(user.save()).rejects.toThrow(HttpError);
  expect([await user.save(), user.errors]).toEqual([true, {}]);
});

test('throwOnInvalid and collection endpoints throw, with the errors', async () => {
  const { user, Configured, clientWith } = await userWith({}, reply(422, { first_name: ['is missing'] }));
  const Strict = Configured.using(clientWith({ throwOnInvalid: true }));
  for (const call of [
    () => user.save({}, { throwOnInvalid: true }),
    () => new Strict().save(),
    () => Configured.insert(),
  ]) {
    const error = await failure<ValidationError>(call());
    expect(error).toBeInstanceOf(ValidationError);
    expect(error.errors).toEqual({ firstName: ['is missing'] });
  }
  expect(user.errors).toEqual({ firstName: ['is missing'] });
  expect(await new Strict().save({}, { throwOnInvalid: false })).toBe(false);
});

test('a Standard Schema refuses before anything is sent', async () => {
  const validate = z.object({
    firstName: z.string('is needed'),
    pastHomes: z.array(z.object({ zipCode: z.string().length(4, 'has four digits') })).optional(),
  });
  const { user, requests } = await userWith({ validate }, { id: 1 });
  expect(await user.update({ pastHomes: [{ zipCode: '1' }] })).toBe(false);
  expect(user.errors).toEqual({ firstName: ['is needed'], 'pastHomes.0.zipCode': ['has four digits'] });
  await expect(user.save({}, { throwOnInvalid: true })).rejects.toMatchObject({
    name: 'ValidationError',
    status: 0,
  });
  expect(requests).toEqual([]);
  expect(await user.update({ firstName: 'Ann', pastHomes: [] })).toBe(true);
});

test('a slow validator sends the values that it checked', async () => {
  const validate = (user: User) => Promise.resolve(user.title === 'bad' ? { title: 'is bad' } : undefined);
  const { user, lines } = await userWith({ validate }, { id: 1 });
  const saving = user.update({ title: 'good' });
  user.title = 'bad';
  await saving;
  expect([await user.save(), user.errors]).toEqual([false, { title: ['is bad'] }]);
  expect(lines()).toEqual(['POST /users {"title":"good","pin":"hunter2"}']);
});
