import { IsEmail, Length, validate, ValidateNested } from 'class-validator';
import { Model, Post, Read, Resource, Write, type Action } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';

class Address {
  @Length(4, 4, { message: 'has four digits' }) zip = '1';
}

@Resource({ validate })
class User extends Model<User> {
  @Read() readonly id!: number;
  @Write() @IsEmail({}, { message: 'is no address' }) email!: string;
  @Write({ type: () => [Address] }) @ValidateNested() homes: Address[] = [];
  @Post('/users') create!: Action;
}

test("class-validator's validate checks a record and its nested values", async () => {
  const { client, lines } = await api({ id: 1 });
  const user = new (User.using(client))({ email: 'ann', homes: [new Address()] });
  expect(await user.create()).toBe(false);
  expect(user.errors).toEqual({ email: ['is no address'], 'homes.0.zip': ['has four digits'] });
  expect(await user.assign({ email: 'ann@example.com', homes: [] }).create()).toBe(true);
  expect(lines()).toHaveLength(1);
});
