import { Delete, Get, linkHeader, Patch, Post, Resource, Write } from 'kyrie';
import type { Action, One, Paged } from 'kyrie';
import type { BookClasses } from '../suite/book-classes.js';
import { Book, Chapter } from './book.js';

export class RailsChapter extends Chapter {
  @Write({ key: '_destroy' }) isRemoved?: boolean;
}

@Resource({ wrap: 'book' })
export class RailsBook extends Book {
  @Write({ type: () => [RailsChapter], key: { read: 'chapters', write: 'chapters_attributes' } })
  override chapters: RailsChapter[] = [];

  @Get('/books/:id.json') static find: One<RailsBook, { id: number | bigint }>;

  @Get('/books.json', {
    paginate: linkHeader({ total: { header: 'Total' } }),
    paramOptions: { publishedAfter: { dateOnly: true } },
  })
  static all: Paged<RailsBook, { ids?: number[]; title?: string; publishedAfter?: Date }>;

  @Post('/books.json') create!: Action;
  @Patch('/books/:id.json') save!: Action;
  @Get('/books/:id.json') reload!: Action;
  @Delete('/books/:id.json') destroy!: Action;
}

export const railsClasses: BookClasses = {
  bind: (client) => RailsBook.using(client.extend({ arrayFormat: 'brackets' })),
  filters: { ids: (ids) => ({ ids }), publishedAfter: (publishedAfter) => ({ publishedAfter }) },
  removeChapter: (chapter) => Object.assign(chapter, { isRemoved: true }),
};
