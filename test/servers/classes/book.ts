import { Model, Read, Resource, Write } from 'kyrie';

export class Chapter {
  @Write() id?: number | bigint;
  @Write() heading!: string;
  @Write() pages?: number | null;
}

/** The attributes that a book has on every server. */
@Resource({ keys: 'snake_case' })
export class Book extends Model<Book> {
  @Read() readonly id!: number | bigint;
  @Read({ type: () => Date }) readonly createdAt!: Date;
  @Write() title!: string;
  @Write() subtitle?: string | null;
  @Write() price?: string | number | null;
  @Write({ type: () => Date, dateOnly: true }) publishedOn?: Date | null;
  @Write({ type: () => Date }) printedAt?: Date | null;
  @Write() topics: string[] = [];
  @Write() details: Record<string, unknown> = {};
  @Write({ type: () => [Chapter] }) chapters: Chapter[] = [];
}
