import { ApiProperty } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsObject, IsOptional, IsString, validate, ValidateNested } from 'class-validator';
import { Crud, pageNumber, Read, Resource, Write } from 'kyrie';
import { WidthDto } from './width.dto.js';

/** One class calls the mill, checks incoming bodies, and gives the schemas of the published document. */
@Resource({ keys: 'snake_case', validate })
export class Fabric extends Crud<Fabric>('/fabrics', {
  paginate: pageNumber({ size: 2, total: { header: 'X-Total-Count' } }),
}) {
  @Read() readonly id!: number;
  @Read() readonly createdAt!: Date;

  @Write()
  @ApiProperty({ description: 'No two fabrics have the same' })
  @IsString()
  name!: string;

  @Write()
  @ApiProperty()
  @Type(() => WidthDto)
  @IsObject()
  @ValidateNested()
  width!: WidthDto;

  @Write({ secret: true })
  @IsOptional()
  @IsString()
  dyeRecipe?: string;
}
