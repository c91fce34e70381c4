import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync, type SQLInputValue } from 'node:sqlite';
import type { App } from './apps.js';

export type Id = number | bigint;

export interface StoredChapter {
  id: Id;
  heading: string;
  pages: number | null;
}

/** A book as the database holds it, spelt the same for every server. */
export interface StoredBook {
  id: Id;
  title: string;
  subtitle: string | null;
  /** With two decimals. */
  price: string | null;
  publishedOn: string | null;
  /** In UTC, as `2030-01-15 09:30:00.123456`. */
  printedAt: string | null;
  topics: unknown;
  details: unknown;
  chapters: StoredChapter[];
  cover: { name: string; bytes: Buffer } | null;
}

export type NewBook = Partial<Omit<StoredBook, 'chapters' | 'cover'>> & {
  title: string;
  chapters?: Partial<StoredChapter>[];
};

interface BookRow extends Pick<StoredBook, 'id' | 'title' | 'subtitle'> {
  price: number | null;
  published_on: string | null;
  printed_at: string | null;
  topics: string;
  details: string;
}

const narrowed = (value: unknown) =>
  typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;

const withMicroseconds = (time: string) => (time.includes('.') ? time : `${time}.`).padEnd(26, '0');

/** A server's SQLite file, read and written without Kyrie and without the server. */
export class Database {
  private readonly sqlite: DatabaseSync;
  private readonly media: string;

  constructor(
    private readonly app: App,
    dataDir: string,
  ) {
    this.media = join(dataDir, 'media');
    this.sqlite = new DatabaseSync(join(dataDir, 'db.sqlite3'), { enableForeignKeyConstraints: false });
    this.sqlite.exec('PRAGMA busy_timeout = 10000; PRAGMA synchronous = OFF');
  }

  query<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    const statement = this.sqlite.prepare(sql);
    statement.setReadBigInts(true);
    return statement
      .all(...values)
      .map(
        (row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, narrowed(value)])) as Row,
      );
  }

  books(): StoredBook[] {
    const { tables, coverQuery } = this.app;
    return this.query<BookRow>(`SELECT * FROM ${tables.books} ORDER BY id`).map((row) => {
      const [cover] = this.query<{ name: string; path: string }>(coverQuery, row.id);
      return {
        id: row.id,
        title: row.title,
        subtitle: row.subtitle,
        price: row.price?.toFixed(2) ?? null,
        publishedOn: row.published_on,
        printedAt: row.printed_at && withMicroseconds(row.printed_at),
        topics: JSON.parse(row.topics) as unknown,
        details: JSON.parse(row.details) as unknown,
        chapters: this.query(
          `SELECT id, heading, pages FROM ${tables.chapters} WHERE book_id = ? ORDER BY id`,
          row.id,
        ),
        cover: cover ? { name: cover.name, bytes: readFileSync(join(this.media, cover.path)) } : null,
      };
    });
  }

  book(id: Id): StoredBook | undefined {
    return this.books().find((book) => book.id === id);
  }

  /** Adds a book, and returns its id. Later ids are greater. */
  insert({ chapters = [], topics = [], details = {}, ...book }: NewBook): Id {
    const { tables } = this.app;
    const id = this.insertRow(tables.books, {
      id: book.id,
      title: book.title,
      subtitle: book.subtitle,
      price: book.price,
      published_on: book.publishedOn,
      printed_at: book.printedAt,
      topics: JSON.stringify(topics),
      details: JSON.stringify(details),
      created_at: '2030-01-01 00:00:00.000000',
      updated_at: '2030-01-01 00:00:00.000000',
    });
    for (const chapter of chapters) this.insertRow(tables.chapters, { ...chapter, book_id: id });
    return id;
  }

  /** Changes a book as another client would. The keys are columns. */
  update(id: Id, values: Record<string, SQLInputValue>): void {
    const assignments = Object.keys(values).map((column) => `${column} = ?`);
    this.query(
      `UPDATE ${this.app.tables.books} SET ${assignments.join()} WHERE id = ?`,
      ...Object.values(values),
      id,
    );
  }

  /** Empties the tables, so that ids start at 1 again. */
  clear(): void {
    const { books, chapters, others = [] } = this.app.tables;
    const hasCounters = this.query(`SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'`).length > 0;
    for (const table of [chapters, books, ...others]) {
      this.query(`DELETE FROM ${table}`);
      if (hasCounters) this.query('DELETE FROM sqlite_sequence WHERE name = ?', table);
    }
    rmSync(this.media, { recursive: true, force: true });
    mkdirSync(this.media);
  }

  close(): void {
    this.sqlite.close();
  }

  private insertRow(table: string, values: Record<string, SQLInputValue | undefined>): Id {
    const columns = this.query<{ name: string }>('SELECT name FROM pragma_table_info(?)', table)
      .map(({ name }) => name)
      .filter((name) => values[name] !== undefined);
    const sql = `INSERT INTO ${table} (${columns.join()}) VALUES (${columns.map(() => '?').join()}) RETURNING id`;
    return this.query<{ id: Id }>(sql, ...columns.map((name) => values[name] ?? null))[0]!.id;
  }
}
