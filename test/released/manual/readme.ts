import { bearer, createClient, linkHeader, Model, Resource, Read, Write, Get, Post, Patch, Delete } from 'kyrie';
import type { Action, One, Paged } from 'kyrie';

const api = createClient({ baseUrl: 'https://api.example.com/v1', auth: bearer('your-token') });

@Resource({ client: api, keys: 'snake_case' })
class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Read({ type: () => Date }) readonly createdAt!: Date;
  @Write() name!: string;
  @Write() tags: string[] = [];

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Get('/fabrics', { paginate: linkHeader() }) static all: Paged<Fabric, { kind?: string }>;
  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Delete('/fabrics/:id') destroy!: Action;
}

const silk = new Fabric({ name: 'silk' });
await silk.create();   // POST /v1/fabrics {"name":"silk","tags":[]}
silk.tags.push('soft');
await silk.save();     // PATCH /v1/fabrics/1 {"tags":["soft"]}
await silk.destroy();  // DELETE /v1/fabrics/1

// GET /v1/fabrics?kind=wool, and then each next page
for await (const wool of Fabric.all({ kind: 'wool' })) console.log(wool.name);
