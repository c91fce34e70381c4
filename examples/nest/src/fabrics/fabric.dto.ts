import { Transform, Type } from 'class-transformer';
import { IsIn, IsObject, IsOptional, IsString, Max, ValidateNested } from 'class-validator';

/** An ordinary DTO that knows nothing of Kyrie. It checks incoming requests, and is an attribute's type too. */
export class WidthDto {
  @Type(() => Number)
  @Max(500)
  amount!: number;

  @Transform(({ value }) => String(value).toLowerCase())
  @IsIn(['cm', 'in'])
  unit!: string;
}

export class CreateFabricDto {
  @IsString()
  name!: string;

  @Type(() => WidthDto)
  @IsObject()
  @ValidateNested()
  width!: WidthDto;

  @IsOptional()
  @IsString()
  dyeRecipe?: string;
}
