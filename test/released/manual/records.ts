import { Get, Model, Patch, Post, Read, Resource, responseOf, Write } from 'kyrie';
import type { Action, One } from 'kyrie';

@Resource()
class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write() tags: string[] = [];

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Get('/fabrics/:id') reload!: Action;
}

const fabric = await Fabric.find({ id: 1 });
fabric.tags.push('soft');
console.log(fabric.changes); // { tags: [[], ['soft']] }
await fabric.update({ name: 'silk' }); // PATCH /fabrics/1 {"name":"silk","tags":["soft"]}
console.log(fabric.isDirty, responseOf(fabric)?.status); // false 200
