import { Crud, nextUrl, offset, Read, Resource, Write } from 'kyrie';
import type { AttributeOptions, CrudOptions, ResourceOptions } from 'kyrie';
import type { BookClasses } from '../suite/book-classes.js';
import { Chapter } from './book.js';
import { railsClasses, RailsChapter } from './rails.js';

interface Conventions {
  crud?: CrudOptions;
  resource?: ResourceOptions;
  chapters?: AttributeOptions;
}

/** A class that declares no endpoint of its own. */
export function crudBook(path: string, { crud, resource, chapters }: Conventions) {
  @Resource({ keys: 'snake_case', ...resource })
  class Book extends Crud<Book>(path, crud) {
    @Read() readonly id!: number | bigint;
    @Read({ type: () => Date }) readonly createdAt!: Date;
    @Write() title!: string;
    @Write() subtitle?: string | null;
    @Write({ type: () => String }) price?: string | number | null;
    @Write({ type: () => Date, dateOnly: true }) publishedOn?: Date | null;
    @Write({ type: () => Date }) printedAt?: Date | null;
    @Write({ key: { write: 'cover' }, writeOnly: true }) cover?: Blob;
    @Write() topics: string[] = [];
    @Write() details: Record<string, unknown> = {};
    @Write({ type: () => [Chapter], ...chapters }) chapters: Chapter[] = [];
  }
  return Book;
}

const dayOf = (date: Date) => date.toISOString().slice(0, 10);

export const djangoCrud = (update?: 'PUT', resource?: ResourceOptions): BookClasses => ({
  bind: (client) =>
    crudBook('/books/', {
      crud: { update, unwrap: 'results', paginate: nextUrl() },
      resource: { client, fileParts: 'django', validationErrors: { statuses: [400] }, ...resource },
    }),
  filters: {
    ids: (ids) => ({ id__in: ids.join() }),
    publishedAfter: (day) => ({ published_on__gt: dayOf(day) }),
  },
});

export const railsCrud = (update?: 'PUT', resource?: ResourceOptions): BookClasses => ({
  ...railsClasses,
  bind: (client) =>
    crudBook('/books.json', {
      crud: { update },
      resource: { client: client.extend({ arrayFormat: 'brackets' }), wrap: 'book', ...resource },
      chapters: { type: () => [RailsChapter], key: { read: 'chapters', write: 'chapters_attributes' } },
    }),
  filters: { ids: (ids) => ({ ids }), publishedAfter: (day) => ({ publishedAfter: dayOf(day) }) },
});

// Without `item`, each call on a record is redirected from `/books/1/`.
export const fastApiCrud = (update?: 'PUT', resource?: ResourceOptions): BookClasses => ({
  bind: (client) =>
    crudBook('/books/', { crud: { update, paginate: offset() }, resource: { client, ...resource } }),
  filters: { ids: (ids) => ({ ids }), publishedAfter: (day) => ({ publishedAfter: dayOf(day) }) },
});
