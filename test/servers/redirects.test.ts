import { Delete, Get, KyrieError, Patch, Post, Resource, type Action, type One } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { failure } from '../support/server.js';
import { Book } from './classes/book.js';
import { django, fastapi, rails, type App } from './support/apps.js';
import { useServer } from './support/use-server.js';

/** A class whose paths end the other way than the server's routes do. */
function useMisspeltPaths(app: App, collection: '/books' | '/books/', item: '/books/:id' | '/books/:id/') {
  const server = useServer(app);
  @Resource({ client: () => server.client(), wrap: app === rails && 'book' })
  class Misspelt extends Book {
    @Get(item) static find: One<Misspelt, { id: number | bigint }>;
    @Post(collection) create!: Action;
    @Patch(item) save!: Action;
    @Delete(item) destroy!: Action;
  }
  const titles = () => server.database.books().map(({ title }) => title);
  const load = () => Misspelt.find({ id: server.database.insert({ title: 'Silk' }) });
  return { Misspelt, titles, load };
}

describe.each([
  ['fastapi, which redirects with a 307', fastapi, '/books'],
  ['rails, which ignores the slash', rails, '/books/'],
] as const)('%s', (_, app, collection) => {
  const { Misspelt, titles } = useMisspeltPaths(app, collection, '/books/:id/');

  test('every write is stored', async () => {
    const book = new Misspelt({ title: 'Silk' });
    expect([await book.save(), titles()]).toEqual([true, ['Silk']]);
    expect([await book.update({ title: 'Wool' }), titles()]).toEqual([true, ['Wool']]);
    expect([await book.destroy(), titles()]).toEqual([true, []]);
  });
});

describe('django, which redirects with a 301', () => {
  const { Misspelt, titles, load } = useMisspeltPaths(django, '/books', '/books/:id');

  test('a creation, which arrives as a GET, is an error that names both URLs', async () => {
    const book = new Misspelt({ title: 'Silk' });

    const error = await failure(book.save());

    expect(error).toBeInstanceOf(KyrieError);
    expect(error.message).toMatch(/\/api\/books\b(?!\/).*\/api\/books\//s);
    expect([titles(), book.isPersisted, book.isDirty]).toEqual([[], false, true]);
  });

  test('a read, an update and a deletion keep their methods', async () => {
    const book = await load();
    expect([await book.update({ title: 'Wool' }), titles()]).toEqual([true, ['Wool']]);
    expect([await book.destroy(), titles()]).toEqual([true, []]);
  });
});
