import { Get, Model, Read, Resource, Write } from 'kyrie';
import type { One, Ref } from 'kyrie';

@Resource()
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Read({ type: () => Mill }) readonly mill?: Ref<Mill>;
}

@Resource()
export class Mill extends Model<Mill> {
  @Read() readonly id!: number;
  @Read({ type: () => Fabric }) readonly bestSeller?: Ref<Fabric>;
}

@Resource()
export class Swatch extends Model<Swatch> {
  @Read() readonly id!: number;
  @Write() colour!: string;

  @Get('/swatches/:id') static find: One<Swatch, { id: number }>;

  static plain(): Swatch {
    return new this({ colour: 'ecru' });
  }

  copy(): Swatch {
    return new (this.constructor as typeof Swatch)({ colour: this.colour });
  }
}
