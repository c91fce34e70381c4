import { validate, ValidateNested } from 'class-validator';
import { Get, Model, Patch, Post, Read, Resource, Write, type Action, type Many, type One } from 'kyrie';
import { WidthDto } from './fabric.dto.js';

@Resource({ keys: 'snake_case', validate })
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Read() readonly createdAt!: Date;
  @Write() name!: string;
  @Write({ type: () => WidthDto }) @ValidateNested() width!: WidthDto;
  @Write({ secret: true }) dyeRecipe?: string;

  @Get('/fabrics') static all: Many<Fabric>;
  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
}
