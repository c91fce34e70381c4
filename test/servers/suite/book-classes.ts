import type { Client, Collection } from 'kyrie';
import type { Id } from '../support/database.js';

export interface ChapterFields {
  readonly id?: Id;
  heading: string;
  pages?: number | null;
}

export interface BookFields {
  title: string;
  subtitle?: string | null;
  price?: string | number | null;
  publishedOn?: Date | null;
  printedAt?: Date | null;
  topics: string[];
  details: Record<string, unknown>;
  chapters: ChapterFields[];
}

export interface BookRecord extends BookFields {
  readonly id: Id;
  readonly createdAt: Date;
  readonly isDirty: boolean;
  readonly isPersisted: boolean;
  readonly changes: object;
  readonly errors: Record<string, readonly string[] | undefined>;
  save(): Promise<boolean>;
  update(fields: Partial<BookFields>): Promise<boolean>;
  reload(): Promise<boolean>;
  destroy(): Promise<boolean>;
  rollback(): BookRecord;
}

export interface BookClass {
  new (fields?: Partial<BookFields>): BookRecord;
  find(params: { id: Id }): Promise<BookRecord>;
  all(params?: object): Collection<BookRecord>;
}

/** What the suite needs of a set of classes, whoever wrote them. */
export interface BookClasses {
  /** The class, on a client that has the server's base URL and credentials. */
  bind(client: Client): BookClass;
  /** The parameters of `all` for each filter. */
  filters: { ids(ids: number[]): object; publishedAfter(day: Date): object };
  /** By default, it is taken out of the list. */
  removeChapter?(chapter: ChapterFields): void;
}

export function removeChapter(classes: BookClasses, book: BookRecord, index: number): void {
  if (classes.removeChapter) classes.removeChapter(book.chapters[index]!);
  else book.chapters.splice(index, 1);
}
