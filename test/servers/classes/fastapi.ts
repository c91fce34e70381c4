import { Delete, Get, offset, Patch, Post, Resource, type Action, type One, type Paged } from 'kyrie';
import type { BookClasses } from '../suite/book-classes.js';
import { Book } from './book.js';

@Resource()
export class FastApiBook extends Book {
  @Get('/books/:id') static find: One<FastApiBook, { id: number | bigint }>;

  @Get('/books/', { paginate: offset(), paramOptions: { publishedAfter: { dateOnly: true } } })
  static all: Paged<FastApiBook, { ids?: number[]; title?: string; publishedAfter?: Date }>;

  @Post('/books/') create!: Action;
  @Patch('/books/:id') save!: Action;
  @Get('/books/:id') reload!: Action;
  @Delete('/books/:id') destroy!: Action;
}

export const fastApiClasses: BookClasses = {
  bind: (client) => FastApiBook.using(client),
  filters: { ids: (ids) => ({ ids }), publishedAfter: (publishedAfter) => ({ publishedAfter }) },
};
