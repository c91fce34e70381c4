import { ParamError, Patch, Post, Read, Resource, Write, type Action, type Client } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { DjangoBook } from './classes/django.js';
import { FastApiBook } from './classes/fastapi.js';
import { RailsBook } from './classes/rails.js';
import { django, fastapi, rails, type App } from './support/apps.js';
import { useServer } from './support/use-server.js';

@Resource({ fileParts: 'django' })
class DjangoUpload extends DjangoBook {
  @Write({ key: { write: 'cover' }, writeOnly: true }) cover?: Blob | Uint8Array;
  @Read({ key: 'cover' }) readonly coverUrl!: string | null;
}

@Resource({ fileParts: 'indices' })
class NumberedRailsUpload extends RailsBook {
  @Write({ key: { write: 'cover' }, writeOnly: true }) cover?: Blob | Uint8Array;
  @Read({ key: 'cover' }) readonly coverUrl!: string | null;
}

@Resource()
class RailsUpload extends RailsBook {
  @Write({ key: { write: 'cover' }, writeOnly: true }) cover?: Blob | Uint8Array;
  @Read({ key: 'cover' }) readonly coverUrl!: string | null;

  @Patch('/books/:id', { format: 'form' }) submit!: Action;
}

@Resource({ fileParts: 'json' })
class FastApiUpload extends FastApiBook {
  @Write({ key: { write: 'cover' }, writeOnly: true }) cover?: Blob | Uint8Array;
  @Read({ key: 'cover' }) readonly coverUrl!: string | null;

  @Post('/books/form', { format: 'multipart' }) override create: Action = undefined as never;
  @Patch('/books/:id/form', { format: 'multipart' }) override save: Action = undefined as never;
}

const bytes = Buffer.from(Array.from({ length: 20_000 }, (_, index) => index % 256));
const cover = new File([bytes], 'Größe.bin');
const storedCover = { name: 'Größe.bin', bytes };
const stored = {
  title: 'Silk',
  topics: ['trade'],
  details: { kind: 'hard' },
  chapters: [{ id: 5, heading: 'Old', pages: 3 }],
};

type Upload = typeof DjangoUpload | typeof RailsUpload | typeof NumberedRailsUpload | typeof FastApiUpload;

function uploadTests(app: App, bind: (client: Client) => Upload) {
  const server = useServer(app);
  const load = async () => {
    const Book = bind(server.client());
    return (await Book.find({ id: server.database.insert(stored) })) as InstanceType<Upload>;
  };

  test('a creation stores a file beside nested data', async () => {
    const values = {
      title: 'Maß & "Zahl"',
      price: '9.90',
      topics: ['a', 'b,c'],
      details: { kind: 'hard', size: { unit: 'cm' }, inks: [{ name: 'red' }, { base: 'oil', name: 'blue' }] },
      chapters: [{ heading: 'Moths' }, { heading: 'Looms', pages: 20 }],
    };
    const book = Object.assign(
      new (bind(server.client()))({ ...values, publishedOn: new Date('2030-01-15') }),
      { cover },
    );

    expect([await book.save(), book.errors]).toEqual([true, {}]);

    expect(server.database.books()).toEqual([
      {
        ...values,
        id: book.id,
        subtitle: null,
        publishedOn: '2030-01-15',
        printedAt: null,
        chapters: [
          { id: 1, heading: 'Moths', pages: null },
          { id: 2, heading: 'Looms', pages: 20 },
        ],
        cover: storedCover,
      },
    ]);
    expect([decodeURIComponent(book.coverUrl!), book.isDirty]).toEqual([
      expect.stringMatching(/Größe.bin$/),
      false,
    ]);
  });

  test('a creation stores a file beside empty lists', async () => {
    expect(await Object.assign(new (bind(server.client()))({ title: 'Silk' }), { cover }).save()).toBe(true);
    const [book] = server.database.books();
    expect([book?.topics, book?.details, book?.chapters, book?.cover]).toEqual([[], {}, [], storedCover]);
  });

  test('an update stores a new row in front of an old one, and a Buffer', async () => {
    const book = await load();
    book.chapters[0]!.heading = 'Edited';
    book.chapters.unshift({ heading: 'New' });
    book.topics.push('moths');
    book.details.kind = 'soft';
    book.cover = book instanceof RailsUpload ? new File([bytes], 'blob') : bytes;

    expect(await book.save()).toBe(true);

    expect(server.database.book(book.id)).toMatchObject({
      topics: ['trade', 'moths'],
      details: { kind: 'soft' },
      chapters: [
        { id: 5, heading: 'Edited', pages: 3 },
        { id: 6, heading: 'New', pages: null },
      ],
      cover: { name: 'blob', bytes },
    });
  });

  test('a refusal names the field, and the file is sent again with the next save', async () => {
    const book = await load();
    book.cover = cover;
    book.title = 'x'.repeat(101);

    expect([await book.save(), Object.keys(book.errors)]).toEqual([false, ['title']]);
    expect(server.database.book(book.id)?.cover).toBeNull();

    book.title = 'Wool';
    expect(await book.save()).toBe(true);
    expect(server.database.book(book.id)).toMatchObject({ ...stored, title: 'Wool', cover: storedCover });
  });

  test('a list that is emptied beside a file is an error, and nothing is stored', async () => {
    const book = await load();
    book.cover = cover;
    book.topics = [];
    await expect(book.save()).rejects.toThrow(ParamError);
    expect(server.database.book(book.id)).toMatchObject({ ...stored, cover: null });
    expect([book.topics, book.cover]).toEqual([[], cover]);
  });

  test('null beside a file blanks a text column, or is an error where the server would ignore it', async () => {
    const book = await load();
    server.database.update(book.id, { subtitle: 'Old' });
    await book.reload();

    const outcome = await Object.assign(book, { cover, subtitle: null }).save().catch(String);

    expect([outcome, server.database.book(book.id)?.subtitle]).toEqual(
      app === fastapi ? [expect.stringContaining(`"subtitle" can't be emptied`), 'Old'] : [true, ''],
    );
  });

  return { server, load };
}

describe('django', () => {
  const { server, load } = uploadTests(django, (client) => DjangoUpload.using(client));

  test('an object is emptied beside a file', async () => {
    expect(await Object.assign(await load(), { cover, details: {} }).save()).toBe(true);
    expect(server.database.books()[0]?.details).toEqual({});
  });

  test("without fileParts, the style 'json' reaches a JSONField", async () => {
    @Resource()
    class Plain extends DjangoBook {
      @Write({ key: { write: 'cover' }, writeOnly: true }) cover?: Blob;
      @Post('/books/', { paramOptions: { details: { style: 'json' } } }) submit!: Action;
    }
    const book = Object.assign(new (Plain.using(server.client()))({ title: 'Silk', details: { v: 2 } }), {
      cover,
    });
    expect(await book.submit()).toBe(true);
    expect(server.database.books()).toMatchObject([{ details: { v: 2 }, topics: [], cover: storedCover }]);
  });
});

describe('rails', () => {
  const bind = (client: Client) => RailsUpload.using(client.extend({ arrayFormat: 'brackets' }));
  const { server } = uploadTests(rails, bind);
  const load = async () =>
    (await bind(server.client()).find({ id: server.database.insert(stored) })) as RailsUpload;

  test('rows with no key in common are stored as given', async () => {
    const book = await load();
    book.chapters = [{ heading: 'New' }, { id: 5, isRemoved: true } as RailsUpload['chapters'][number]];
    book.cover = cover;
    expect(await book.save()).toBe(true);
    expect(server.database.book(book.id)?.chapters).toEqual([{ id: 6, heading: 'New', pages: null }]);
  });

  test('a URL-encoded form empties a list', async () => {
    const book = await load();
    book.topics = [];
    expect(await book.submit()).toBe(true);
    expect(server.database.book(book.id)?.topics).toEqual([]);
  });

  test("'indices' numbers the rows, and leaves a list of values to the client's format", async () => {
    const Book = NumberedRailsUpload.using(server.client({ arrayFormat: 'brackets' }));
    const values = {
      title: 'Silk',
      topics: ['a', 'b'],
      chapters: [{ heading: 'A' }, { heading: 'B', pages: 2 }],
    };
    expect(await Object.assign(new Book(values), { cover: bytes }).save()).toBe(true);
    expect(server.database.books()).toMatchObject([{ ...values, cover: { bytes } }]);
  });
});

describe('fastapi', () => {
  const { server, load } = uploadTests(fastapi, (client) => FastApiUpload.using(client));

  test('an object and a list of rows are emptied beside a file', async () => {
    expect(await Object.assign(await load(), { cover, details: {}, chapters: [] }).save()).toBe(true);
    const [book] = server.database.books();
    expect([book?.details, book?.chapters]).toEqual([{}, []]);
  });
});
