import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get as Route,
  Post as PostRoute,
  SerializeOptions,
  UseInterceptors,
  ValidationPipe,
  type ClassSerializerContextOptions,
} from '@nestjs/common';
import { Expose, Transform, Type } from 'class-transformer';
import { createClient, Get, linkHeader, Model, Read, Resource, Write, type Paged } from 'kyrie';
import { KyrieModule } from 'kyrie/nest';
import { describe, expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { listeningApp } from './support.js';

class Vault {
  @Write() label!: string;
  @Write({ secret: true }) code?: string;
}

@Resource()
class Account extends Model<Account> {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write({ secret: true }) apiKey?: string;
  @Write({ type: () => [Vault] }) vaults?: Vault[];
  @Read({ type: () => [Account] }) friends?: Account[];

  @Get('/accounts', { paginate: linkHeader() }) static all: Paged<Account>;

  get title() {
    return `Account ${this.name}`;
  }
}

/** What the caller gets from a controller that returns `value`. */
async function responseTo(value: unknown, options: ClassSerializerContextOptions) {
  @Controller()
  class Accounts {
    @Route()
    @UseInterceptors(ClassSerializerInterceptor)
    @SerializeOptions(options)
    show() {
      return value;
    }
  }
  const { call } = await listeningApp({ imports: [KyrieModule.forRoot()], controllers: [Accounts] });
  return (await call('/')).body;
}

describe('@SerializeOptions({ type })', () => {
  class VaultResponse {
    label!: string;
  }
  class AccountResponse {
    @Type(() => VaultResponse) vaults?: VaultResponse[];
    @Type(() => AccountResponse) friends?: AccountResponse[];
  }
  class ListResponse {
    @Type(() => AccountResponse) items!: AccountResponse[];
  }
  const wire = {
    id: 1,
    apiKey: 'key-1234',
    vaults: [{ label: 'a', code: 'x' }],
    friends: [{ id: 2, apiKey: 'x' }],
  };
  const shown = { id: 1, vaults: [{ label: 'a' }], friends: [{ id: 2 }] };

  test('emits no secret of a record, a list or a wrapper, and leaves the record whole', async () => {
    const account = Account.fromWire(wire);
    expect(await responseTo(account, { type: AccountResponse })).toEqual(shown);
    expect(await responseTo([account], { type: AccountResponse })).toEqual([shown]);
    expect(await responseTo(Object.freeze({ items: [account] }), { type: ListResponse })).toEqual({
      items: [shown],
    });
    expect({ ...account }).toMatchObject(wire);
  });

  test('emits no secret of a literal, or of records that hold each other', async () => {
    const account = new Account({ id: 1, vaults: [{ label: 'a', code: 'x' }] });
    const friend = new Account({ id: 2, apiKey: 'x' });
    account.friends = friend.friends = [account, friend];
    expect(await responseTo(account, { type: AccountResponse, enableCircularCheck: true })).toEqual({
      ...shown,
      friends: [{ id: 2, friends: [] }],
    });
  });

  test('still gives a response class what it asks for by name', async () => {
    class Summary {
      @Expose() title!: string;
      @Expose()
      @Transform(({ obj }: { obj: Account }) => obj.apiKey?.slice(-4), { toClassOnly: true })
      keyEnding!: string;
    }
    expect(
      await responseTo(Account.fromWire({ id: 1, name: 'Ann', apiKey: 'key-1234' }), { type: Summary }),
    ).toEqual({
      id: 1,
      name: 'Ann',
      title: 'Account Ann',
      keyEnding: '1234',
    });
  });
});

test("a page shows neither the upstream's URL nor a secret, however it is serialised", async () => {
  class PageResponse {
    items!: unknown[];
  }
  const server = await serve([{ id: 1, apiKey: 'x' }]);
  const page = await Account.using(createClient({ baseUrl: server.url }))
    .all()
    .page(1);
  const shown = { items: [{ id: 1 }], number: 1, pageCount: 1 };
  expect(JSON.parse(JSON.stringify(page))).toEqual(shown);
  expect(await responseTo(page, {})).toEqual(shown);
  expect(await responseTo(page, { type: PageResponse })).toEqual(shown);
});

test('a body typed as a model ignores the keys that name its members', async () => {
  @Controller()
  class Accounts {
    @PostRoute() create(
      @Body(new ValidationPipe({ transform: true, expectedType: Account })) account: Account,
    ) {
      return [account, account.errors, account.title, account.isPersisted];
    }
  }
  const { call } = await listeningApp({ controllers: [Accounts] });
  const members = ['errors', 'changes', 'isDirty', 'isValid', 'isPersisted', 'title', 'assign', 'toJSON'];
  const answer = await call('/', { name: 'Ann', ...Object.fromEntries(members.map((name) => [name, 1])) });
  expect(answer.body).toEqual([{ name: 'Ann' }, {}, 'Account Ann', false]);
});
