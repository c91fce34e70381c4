import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { createClient, Get, Model, Put, Read, Resource, Write } from 'kyrie';
import type { Action, One } from 'kyrie';

class Depot {
  @Expose({ name: 'town_name' }) town!: string;
  @Type(() => Date) openedAt!: Date;
  @Exclude() doorCode?: string;
}

@Resource()
class Bolt extends Model<Bolt> {
  @Read() readonly id!: number;
  @Write() @Expose({ name: 'lot_no' }) lot!: string;
  @Write() @Type(() => Depot) depot!: Depot;
  @Write() @Exclude({ toPlainOnly: true }) remark?: string;

  @Write()
  @Transform(({ value }) => value / 100, { toClassOnly: true })
  @Transform(({ value }) => value * 100, { toPlainOnly: true })
  price!: number;

  @Get('/bolts/:id') static find: One<Bolt, { id: number }>;
  @Put('/bolts/:id') save!: Action;
}

export async function run(baseUrl: string) {
  const bolt = await Bolt.using(createClient({ baseUrl })).find({ id: 1 });
  const { lot, price, remark, depot } = bolt;
  await bolt.update({ price: 20 });
  return {
    lot,
    price,
    remark,
    depot: { ...depot },
    classes: [depot instanceof Depot, depot.openedAt instanceof Date],
  };
}
