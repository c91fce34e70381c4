import { ApiProperty, ApiPropertyOptional, PartialType } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import {
  Allow,
  IsArray,
  IsDateString,
  IsDecimal,
  IsInt,
  IsNotEmpty,
  IsObject,
  IsOptional,
  IsString,
  Matches,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';

/** As Node's database drivers do, the app gives an id past 2^53 as a string. */
export type Id = number | string;
const id = { oneOf: [{ type: 'integer' }, { type: 'string' }] };

export class ChapterDto {
  @ApiPropertyOptional(id) @Allow() id?: Id;
  @ApiProperty() @IsString() @IsNotEmpty() heading!: string;
  @ApiPropertyOptional({ type: 'integer', nullable: true }) @IsOptional() @IsInt() pages?: number | null;
}

export class CreateBookDto {
  @ApiProperty() @IsString() @IsNotEmpty() @MaxLength(100) title!: string;
  @ApiPropertyOptional({ type: String, nullable: true }) @IsOptional() @IsString() subtitle?: string | null;
  @ApiPropertyOptional({ type: String, nullable: true }) @IsOptional() @IsDecimal() price?: string | null;

  @ApiPropertyOptional({ type: String, format: 'date', nullable: true })
  @IsOptional()
  @Matches(/^\d{4}-\d\d-\d\d$/)
  publishedOn?: string | null;

  @ApiPropertyOptional({ type: String, format: 'date-time', nullable: true })
  @IsOptional()
  @IsDateString()
  printedAt?: string | null;

  @ApiPropertyOptional({ type: [String] }) @IsOptional() @IsString({ each: true }) topics?: string[];

  @ApiPropertyOptional({ type: 'object', additionalProperties: true })
  @IsOptional()
  @IsObject()
  details?: Record<string, unknown>;

  @ApiPropertyOptional({ type: [ChapterDto] })
  @IsOptional()
  @IsArray()
  @ValidateNested({ each: true })
  @Type(() => ChapterDto)
  chapters?: ChapterDto[];
}

export class UpdateBookDto extends PartialType(CreateBookDto) {}

export class BookEntity extends CreateBookDto {
  @ApiProperty(id) id!: Id;
  @ApiProperty({ type: String, format: 'date-time' }) createdAt!: string;
}

export class BookPageDto {
  @ApiProperty({ type: [BookEntity] }) data!: BookEntity[];
  @ApiProperty() total!: number;
}

export class BookQueryDto {
  @ApiPropertyOptional({ type: Number, default: 1 }) @Type(() => Number) @Min(1) page = 1;
  @ApiPropertyOptional({ type: Number, default: 3 }) @Type(() => Number) @Min(1) limit = 3;
  @ApiPropertyOptional() @IsOptional() @IsString() title?: string;
  @ApiPropertyOptional({ format: 'date' })
  @IsOptional()
  @Matches(/^\d{4}-\d\d-\d\d$/)
  publishedAfter?: string;

  @ApiPropertyOptional({ type: [Number] })
  @IsOptional()
  @Transform(({ value }) => [value].flat().map(Number))
  @IsInt({ each: true })
  ids?: number[];
}
