import { join } from 'node:path';

/** A server that keeps books in `$DATA_DIR/db.sqlite3`, and prints its URL once it listens. */
export interface App {
  /** Also its folder. */
  readonly name: string;
  readonly command: readonly [string, ...string[]];
  /** What stands between the origin and `/books`. */
  readonly basePath: string;
  /** The headers that allow a write. */
  readonly headers?: Record<string, string>;
  readonly openApiPath?: string;
  readonly tables: { readonly books: string; readonly chapters: string; readonly others?: string[] };
  /** SQL for a book's file: its `name`, and its `path` under `$DATA_DIR/media`. */
  readonly coverQuery: string;
}

export const folderOf = ({ name }: App) => join(import.meta.dirname, '..', name);

// Debian's packages are for Debian's Python, which may not be the first on the PATH.
const python = process.env.PYTHON ?? '/usr/bin/python3';

export const django: App = {
  name: 'django',
  command: [python, '-B', 'serve.py'],
  basePath: '/api',
  headers: { authorization: 'Token ann-token' },
  openApiPath: '/api/schema/',
  tables: { books: 'library_book', chapters: 'library_chapter', others: ['library_author'] },
  coverQuery: `SELECT replace(cover, 'covers/', '') AS name, cover AS path FROM library_book WHERE id = ? AND cover <> ''`,
};

export const rails: App = {
  name: 'rails',
  command: ['puma', '--environment', 'production', '--bind', 'tcp://127.0.0.1:0'],
  basePath: '',
  tables: {
    books: 'books',
    chapters: 'chapters',
    others: ['active_storage_attachments', 'active_storage_blobs'],
  },
  coverQuery: `
    SELECT filename AS name, substr(key, 1, 2) || '/' || substr(key, 3, 2) || '/' || key AS path
    FROM active_storage_blobs JOIN active_storage_attachments ON blob_id = active_storage_blobs.id
    WHERE record_id = ?`,
};

export const fastapi: App = {
  name: 'fastapi',
  command: [python, '-B', '-m', 'uvicorn', 'main:app', '--port', '0', '--no-access-log'],
  basePath: '',
  openApiPath: '/openapi.json',
  tables: { books: 'book', chapters: 'chapter' },
  coverQuery: 'SELECT cover AS name, cover AS path FROM book WHERE id = ? AND cover IS NOT NULL',
};

export const nest: App = {
  name: 'nest',
  command: [process.execPath, 'start.js'],
  basePath: '',
  openApiPath: '/api-json',
  tables: { books: 'book', chapters: 'chapter' },
  coverQuery: 'SELECT cover AS name, cover AS path FROM book WHERE id = ? AND cover IS NOT NULL',
};
