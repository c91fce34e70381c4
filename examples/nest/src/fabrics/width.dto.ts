import { ApiProperty } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import { IsIn, Max } from 'class-validator';

/** An ordinary DTO that knows nothing of Kyrie, and serves as an attribute's type. */
export class WidthDto {
  @ApiProperty({ maximum: 500 })
  @Type(() => Number)
  @Max(500)
  amount!: number;

  @ApiProperty({ enum: ['cm', 'in'] })
  @Transform(({ value }) => String(value).toLowerCase())
  @IsIn(['cm', 'in'])
  unit!: string;
}
