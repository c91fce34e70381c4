import { Delete, Get, linkHeader, Model, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, Client, One, Paged, Ref } from 'kyrie';
import { Mill } from './mill.js';

export class Size {
  @Write() widthCm!: number;
  @Write() unit = 'cm';
}

@Resource({ keys: 'snake_case' })
export class Fabric extends Model<Fabric> {
  static readonly defaultTag = 'new';
  static lookups = 0;
  #timesShown = 0;

  @Read() readonly id!: number;
  @Read({ type: () => Date }) readonly createdAt!: Date;
  /** Only emitted metadata can tell that this is a date. */
  @Read() readonly inspectedAt!: Date;
  @Read({ type: () => Mill }) readonly mill?: Ref<Mill>;
  @Read({ type: () => Fabric }) readonly lining?: Fabric;
  @Write() name!: string;
  @Write() note?: string | null;
  @Write() tags: string[] = [Fabric.defaultTag];
  @Write({ type: () => Size }) size?: Size;
  @Write({ key: 'dye', secret: true }) dyeRecipe?: string;

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Get('/fabrics', { paginate: linkHeader() }) static all: Paged<Fabric, { wovenIn?: string }>;

  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Get('/fabrics/:id') reload!: Action;
  @Delete('/fabrics/:id') destroy!: Action;

  static named(name: string): Fabric {
    return new this({ name });
  }

  // Compilers differ in which class its own name means inside a decorated one.
  static async firstOf(client: Client): Promise<Fabric> {
    Fabric.lookups++;
    return Fabric.fromWire((await Fabric.using(client).find({ id: 5 })).toJSON());
  }

  static unnamed(): Fabric {
    return new Fabric({ tags: [] });
  }

  show(): number {
    return ++this.#timesShown;
  }
}

@Resource()
export class Silk extends Fabric {
  @Write() mommeWeight = 16;

  @Get('/silks/:id') static override find: One<Silk, { id: number }>;
  @Post('/silks/:id/degum') degum!: Action;
}
