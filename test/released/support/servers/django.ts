import { reply, type Handler, type Received } from '../server.js';
import { token } from '../run.js';
import { pageOf, routes } from './routes.js';

/** A hyperlinked view set, with page numbers, a filter and a unique-together rule. */
export function django() {
  const books = ['Flax', 'Wool', 'Hemp', 'Silk'].map((title, index) => ({
    id: index + 1,
    title,
    price: '12.00',
    published_on: `${1989 + index}-06-01`,
  }));
  const show = (book: object, { headers }: Received) => ({
    ...book,
    author: `http://${headers.host!}/api/authors/1/`,
  });
  const route = routes({
    'GET /api/authors/1/': () => ({ name: 'Ann' }),
    'GET /api/books/'(request) {
      const found = books.filter((book) => book.published_on > (request.query.get('published_on__gt') ?? ''));
      const { items, next } = pageOf(found, request, 2);
      return { count: found.length, next, results: items.map((book) => show(book, request)) };
    },
    'PATCH /api/books/*/'(request, id) {
      const book = { ...books[Number(id) - 1]!, ...(JSON.parse(request.text) as object) };
      if (!/^\d{4}-\d\d-\d\d$/.test(book.published_on))
        return reply(400, { published_on: ['Date has wrong format. Use one of these formats: YYYY-MM-DD.'] });
      if (books.some((other) => other.id !== book.id && other.title === book.title))
        return reply(400, { non_field_errors: ['The fields title, author must make a unique set.'] });
      books[book.id - 1] = book;
      return show(book, request);
    },
  });
  const api: Handler = (request, response) =>
    request.headers.authorization === `Token ${token}`
      ? route(request, response)
      : reply(401, { detail: 'Authentication credentials were not provided.' });
  return { api, books };
}
