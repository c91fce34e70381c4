import {
  Delete,
  Get,
  Model,
  Patch,
  Post,
  Read,
  Resource,
  Write,
  cursor,
  type Action,
  type One,
  type Paged,
} from 'kyrie';
import { Bolt } from '../models/bolt.js';
import type { Fibre } from '../models/fibre.js';

/** A cloth that the mill weaves. */
@Resource({ keys: 'snake_case' })
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write({ on: 'create' }) fibre!: Fibre;
  @Write({ type: () => Bolt }) bolt!: Bolt;
  @Read({ type: () => Date }) readonly createdAt!: Date;
  @Read({ type: () => Date, dateOnly: true }) readonly discontinuedOn?: Date | null;

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;

  /** Lists the fabrics, newest first. */
  @Get('/fabrics', { paginate: cursor({ param: 'cursor', from: 'next_cursor' }), unwrap: 'data' })
  static all: Paged<Fabric, { fibre?: Fibre; cursor?: string }>;

  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Get('/fabrics/:id') reload!: Action;
  @Delete('/fabrics/:id') destroy!: Action;

  /** Takes the fabric off sale. */
  @Post('/fabrics/:id/discontinue', { payload: 'passed' }) discontinue!: Action;
}
