import { createClient, Delete, Get, Model, Post, Put, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One } from 'kyrie';

const site = createClient({ baseUrl: 'https://people.example.com', arrayFormat: 'brackets' });

@Resource({ client: site, keys: 'snake_case', wrap: 'person', unknown: 'keep' })
class Person extends Model<Person> {
  @Read() readonly id!: number;
  @Write() firstName!: string;

  @Get('/people/:id.json') static find: One<Person, { id: number }>;
  @Get('/people.json') static where: Many<Person, { firstName?: string }>;

  @Post('/people.json') create!: Action;
  @Put('/people/:id.json') save!: Action;
  @Get('/people/:id.json') reload!: Action;
  @Delete('/people/:id.json') destroy!: Action;
}

const person = new Person({ firstName: 'Ann' });
await person.save(); // As in ActiveResource, a Location header is enough to give it an id.
// POST /people.json {"person":{"first_name":"Ann"}}
await person.reload();
// GET /people/1.json

const isSaved = await person.update({ firstName: '' });
// PUT /people/1.json {"person":{"first_name":"","team":"dyers"}}
console.log(isSaved, person.errors); // false { firstName: [ "can't be blank" ] }
