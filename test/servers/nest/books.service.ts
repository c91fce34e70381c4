import { join } from 'node:path';
import { DatabaseSync, type SQLInputValue } from 'node:sqlite';
import { Injectable, NotFoundException } from '@nestjs/common';
import type {
  BookEntity,
  BookPageDto,
  BookQueryDto,
  ChapterDto,
  CreateBookDto,
  Id,
  UpdateBookDto,
} from './dto.js';

interface BookRow {
  id: bigint;
  title: string;
  subtitle: string | null;
  price: number | null;
  published_on: string | null;
  printed_at: string | null;
  topics: string;
  details: string;
  created_at: string;
}

const idOf = (id: bigint): Id => (Number.isSafeInteger(Number(id)) ? Number(id) : String(id));
const instantOf = (stored: string) => `${stored.replace(' ', 'T')}Z`;
const storedTime = (instant: string) => new Date(instant).toISOString().replace('T', ' ').replace('Z', '');

@Injectable()
export class BooksService {
  private readonly database = new DatabaseSync(join(process.env.DATA_DIR!, 'db.sqlite3'), {
    readBigInts: true,
  });

  constructor() {
    this.database.exec(`
      PRAGMA busy_timeout = 10000; PRAGMA synchronous = OFF;
      CREATE TABLE book (
        id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT, subtitle TEXT, price REAL, published_on TEXT, printed_at TEXT,
        topics TEXT DEFAULT '[]', details TEXT DEFAULT '{}', cover TEXT, created_at TEXT DEFAULT CURRENT_TIMESTAMP);
      CREATE TABLE chapter (id INTEGER PRIMARY KEY AUTOINCREMENT, book_id INTEGER, heading TEXT, pages INTEGER)`);
  }

  private query<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.database.prepare(sql).all(...values) as Row[];
  }

  create(book: CreateBookDto): BookEntity {
    const [row] = this.query<BookRow>('INSERT INTO book DEFAULT VALUES RETURNING id');
    return this.update(row!.id, book);
  }

  findAll({ page, limit, title, publishedAfter, ids }: BookQueryDto): BookPageDto {
    const rows = this.query<BookRow>('SELECT * FROM book ORDER BY id').filter(
      (row) =>
        (title === undefined || row.title === title) &&
        (publishedAfter === undefined || (row.published_on ?? '') > publishedAfter) &&
        (ids?.includes(Number(row.id)) ?? true),
    );
    return {
      data: rows.slice((page - 1) * limit, page * limit).map(({ id }) => this.findOne(id)),
      total: rows.length,
    };
  }

  findOne(id: bigint): BookEntity {
    const [row] = this.query<BookRow>('SELECT * FROM book WHERE id = ?', id);
    if (!row) throw new NotFoundException();
    const chapters = this.query<{ id: bigint; heading: string; pages: bigint | null }>(
      'SELECT * FROM chapter WHERE book_id = ? ORDER BY id',
      id,
    );
    return {
      id: idOf(id),
      title: row.title,
      subtitle: row.subtitle,
      price: row.price?.toFixed(2) ?? null,
      publishedOn: row.published_on,
      printedAt: row.printed_at && instantOf(row.printed_at),
      topics: JSON.parse(row.topics) as string[],
      details: JSON.parse(row.details) as Record<string, unknown>,
      chapters: chapters.map((one) => ({
        id: idOf(one.id),
        heading: one.heading,
        pages: one.pages === null ? null : Number(one.pages),
      })),
      createdAt: instantOf(row.created_at),
    };
  }

  update(
    id: bigint,
    { title, subtitle, price, publishedOn, printedAt, topics, details, chapters }: UpdateBookDto,
  ): BookEntity {
    this.findOne(id);
    const columns = {
      title,
      subtitle,
      price,
      published_on: publishedOn,
      printed_at: printedAt && storedTime(printedAt),
      topics: topics && JSON.stringify(topics),
      details: details && JSON.stringify(details),
    };
    for (const [column, value] of Object.entries(columns))
      if (value !== undefined) this.query(`UPDATE book SET ${column} = ? WHERE id = ?`, value, id);
    if (chapters) this.replaceChapters(id, chapters);
    return this.findOne(id);
  }

  private replaceChapters(bookId: bigint, chapters: ChapterDto[]): void {
    const known = this.query<{ id: bigint }>('DELETE FROM chapter WHERE book_id = ? RETURNING id', bookId);
    for (const { id, heading, pages = null } of chapters) {
      const kept = known.find((row) => String(row.id) === String(id))?.id ?? null;
      this.query(
        'INSERT INTO chapter (id, book_id, heading, pages) VALUES (?, ?, ?, ?)',
        kept,
        bookId,
        heading,
        pages,
      );
    }
  }

  remove(id: bigint): void {
    this.findOne(id);
    this.query('DELETE FROM chapter WHERE book_id = ?', id);
    this.query('DELETE FROM book WHERE id = ?', id);
  }
}
