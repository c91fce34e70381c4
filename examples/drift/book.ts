import { Crud, nextUrl, Read, Resource, Write } from 'kyrie';

// These classes were written for an earlier version of the API, and every call of theirs still succeeds.

export class Chapter {
  @Write() id?: number;
  @Write() heading!: string;
}

@Resource({ keys: 'snake_case' })
export class Book extends Crud<Book>('/books/', { unwrap: 'results', paginate: nextUrl() }) {
  @Read() readonly id!: number;
  @Read() readonly createdAt!: string;
  @Write() title!: string;
  @Write() tagline?: string | null;
  @Write() price?: string | null;
  @Write({ type: () => Date, dateOnly: true }) publishedOn?: Date | null;
  @Write({ type: () => Date }) printedAt?: Date | null;
  @Write() topics: string[] = [];
  @Write() details?: object;
  @Read() readonly cover!: string | null;
  @Read() readonly author!: string | null;
  @Write({ type: () => [Chapter] }) chapters: Chapter[] = [];
}
