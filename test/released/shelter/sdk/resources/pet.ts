import {
  Delete,
  Get,
  Model,
  Post,
  Put,
  Read,
  Resource,
  Write,
  pageNumber,
  type Action,
  type One,
  type Paged,
} from 'kyrie';
import { ApiFile } from '../models/api-file.js';

@Resource({ keys: 'snake_case', subtype: subtypeOf })
export class Pet extends Model<Pet> {
  @Read() readonly id!: number | bigint;
  @Write() petType!: 'cat' | 'dog';
  @Write() name!: string;
  @Write({ type: () => Date, dateOnly: true }) bornOn?: Date;

  /** Only where `petType` is `cat`. */
  @Write() lives?: number;

  /** Only where `petType` is `dog`. */
  @Write() goodWithCats?: boolean;

  @Get('/pets/:id') static find: One<Pet, { id: number | bigint }>;

  @Get('/pets', {
    paginate: pageNumber({ param: 'page', total: 'total' }),
    unwrap: 'items',
    paramOptions: { bornAfter: { dateOnly: true } },
  })
  static all: Paged<Pet, PetAllParams>;

  @Post('/pets') create!: Action;
  @Put('/pets/:id') save!: Action;
  @Get('/pets/:id') reload!: Action;
  @Delete('/pets/:id') destroy!: Action;

  @Post('/pets/:id/photo', { returns: () => ApiFile, format: 'multipart' })
  uploadPhoto!: One<ApiFile, { file: Blob; caption?: string }>;
}

@Resource()
export class Cat extends Pet {
  @Write() override petType = 'cat' as const;
  declare lives: number;
}

@Resource()
export class Dog extends Pet {
  @Write() override petType = 'dog' as const;
}

function subtypeOf(wire: Record<string, unknown>): typeof Pet {
  switch (wire['pet_type']) {
    case 'cat':
      return Cat;
    case 'dog':
      return Dog;
    default:
      return Pet;
  }
}

export interface PetAllParams {
  page?: number;
  perPage?: number;
  bornAfter?: Date | string;
}
