import { Delete, Get, nextUrl, Patch, Post, Resource, type Action, type One, type Paged } from 'kyrie';
import type { BookClasses } from '../suite/book-classes.js';
import { Book } from './book.js';

@Resource({ validationErrors: { statuses: [400] } })
export class DjangoBook extends Book {
  @Get('/books/:id/') static find: One<DjangoBook, { id: number | bigint }>;

  @Get('/books/', {
    unwrap: 'results',
    paginate: nextUrl({ total: 'count' }),
    paramOptions: {
      ids: { key: 'id__in', style: 'comma' },
      publishedAfter: { key: 'published_on__gt', dateOnly: true },
    },
  })
  static all: Paged<DjangoBook, { ids?: number[]; title?: string; publishedAfter?: Date }>;

  @Post('/books/') create!: Action;
  @Patch('/books/:id/') save!: Action;
  @Get('/books/:id/') reload!: Action;
  @Delete('/books/:id/') destroy!: Action;
}

export const djangoClasses: BookClasses = {
  bind: (client) => DjangoBook.using(client),
  filters: { ids: (ids) => ({ ids }), publishedAfter: (publishedAfter) => ({ publishedAfter }) },
};
