import { Delete, Get, Model, Param, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import { apiKey, bearer, createClient, cursor, linkHeader, nextUrl, pageNumber } from 'kyrie';
import type { Action, One, Paged, ResourceOptions } from 'kyrie';

declare const token: string;

const django = createClient({
  baseUrl: 'https://library.example.com/api',
  auth: apiKey({ header: 'Authorization', value: `Token ${token}` }),
});

@Resource({ client: django, keys: 'snake_case', validationErrors: { statuses: [400] } })
class Book extends Model<Book> {
  @Read() readonly id!: number;
  @Write() title!: string;
  @Write() price!: string; // A decimal, which stays exact as text.
  @Write({ type: () => Date, dateOnly: true }) publishedOn?: Date;
  @Write({ key: 'author' }) authorUrl!: string;

  @Get('/books/', {
    unwrap: 'results',
    paginate: nextUrl({ total: 'count' }),
    paramOptions: { after: { key: 'published_on__gt', dateOnly: true } },
  })
  static all: Paged<Book, { after?: Date }>;

  @Post('/books/') create!: Action;
  @Patch('/books/:id/') save!: Action;
  @Delete('/books/:id/') destroy!: Action;
  @Get('{+authorUrl}', { returns: 'json' }) author!: One<{ name: string }>;
}

const books = await Book.all({ after: new Date('1990-01-01') }).toArray();
// GET /api/books/?published_on__gt=1990-01-01
// GET /api/books/?published_on__gt=1990-01-01&page=2

for (const book of books.filter(({ title }) => title === 'Silk')) {
  await book.update({ title: 'Wool' });
  // PATCH /api/books/4/ {"title":"Wool"}
  console.log(book.errors); // { base: [ 'The fields title, author must make a unique set.' ] }

  await book.rollback().update({ price: '9.90', publishedOn: new Date('1996-02-01') });
  // PATCH /api/books/4/ {"price":"9.90","published_on":"1996-02-01"}

  console.log(await book.author()); // { name: 'Ann' }
  // GET /api/authors/1/
}
