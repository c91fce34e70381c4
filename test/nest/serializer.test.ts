import { ClassSerializerInterceptor, type ClassSerializerContextOptions } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import * as transformerPackage from 'class-transformer';
import { Exclude, Expose, Type } from 'class-transformer';
import { Model, Read, Resource, Write, type Ref } from 'kyrie';
import { describe, expect, test } from 'vitest';

class LoginDto {
  user!: string;
  @Exclude({ toPlainOnly: true }) hash?: string;
  @Type(() => Date) since?: Date;
}

class Vault {
  @Write() label!: string;
  @Write({ secret: true }) code?: string;
}

@Resource({ keys: 'snake_case' })
class Account extends Model<Account> {
  @Read() readonly id!: number | bigint;
  @Write({ secret: true }) apiKey?: string;
  @Write({ type: () => LoginDto }) login?: LoginDto;
  @Write({ type: () => [Vault] }) vaults?: Vault[];
  @Read({ type: () => Account }) parent?: Ref<Account>;
  @Write() extra?: Record<string, unknown>;
}

@Resource()
class Admin extends Account {
  @Write({ secret: true }) pin?: string;
}

function intercepted(value: object, options: ClassSerializerContextOptions = {}): unknown {
  return new ClassSerializerInterceptor(new Reflector(), { transformerPackage }).serialize(value, options);
}

describe.each([
  ['by JSON.stringify alone', (value: object): unknown => value],
  ['through ClassSerializerInterceptor', intercepted],
])('a response serialised %s', (_, serialise) => {
  const sent = (value: object): unknown => JSON.parse(JSON.stringify(serialise(value)));

  test('has no secret of a record that is wrapped, nested or inherited', () => {
    const wire = {
      id: 1,
      api_key: 'x',
      pin: 'x',
      vaults: [{ label: 'a', code: 'x' }],
      parent: { id: 2, api_key: 'x' },
    };
    expect(sent({ total: 1, items: [Admin.fromWire(wire)] })).toEqual({
      total: 1,
      items: [{ id: 1, vaults: [{ label: 'a' }], parent: { id: 2 } }],
    });
  });

  test('has no secret of a literal that was assigned', () => {
    expect(sent(new Account({ apiKey: 'x', vaults: [{ label: 'a', code: 'x' }] }))).toEqual({
      vaults: [{ label: 'a' }],
    });
  });

  test('keeps the digits of a large integer', () => {
    expect(sent(Account.fromWire({ id: 2n ** 60n, extra: { ids: [2n ** 60n] } }))).toEqual({
      id: '1152921504606846976',
      extra: { ids: ['1152921504606846976'] },
    });
  });
});

test("the interceptor applies a DTO's own rules", () => {
  const account = Account.fromWire({
    id: 1,
    login: { user: 'ann', hash: 'x', since: '2024-05-01T00:00:00Z' },
  });
  expect(account.login).toBeInstanceOf(LoginDto);
  expect(intercepted(account)).toEqual({ id: 1, login: { user: 'ann', since: new Date('2024-05-01') } });
});

test('records that hold each other need the circular check', () => {
  const account = Account.fromWire({ id: 1, parent: { id: 2 } });
  account.parent!.parent = account;
  expect(intercepted(account, { enableCircularCheck: true })).toEqual({ id: 1, parent: { id: 2 } });
});

test('a response class that names its fields receives no secret', () => {
  class AccountResponse {
    @Expose() id!: number;
  }
  const options = { type: AccountResponse, excludeExtraneousValues: true };
  expect(intercepted(Account.fromWire({ id: 1, api_key: 'x' }), options)).toEqual({ id: 1 });
});
