import { Model, Post, Read, Resource, Write, type Action } from 'kyrie';
import { z } from 'zod';

@Resource({ keys: 'snake_case', validate: z.object({ firstName: z.string().min(1) }) })
class User extends Model<User> {
  @Read() readonly id!: number;
  @Write() firstName!: string;

  @Post('/users') create!: Action;
}

const user = new User({ firstName: 'Ann' });
if (!(await user.create())) console.log(user.errors); // { firstName: ['is taken'] }

@Resource({
  validationErrors: {
    statuses: [400],
    parse: (body: { missing: string[] }) =>
      Object.fromEntries(body.missing.map((key) => [key, 'is missing'])),
  },
})
class Member extends User {}
