import { describe } from 'vitest';
import type { TestServer } from '../support/use-server.js';
import type { BookClasses } from './book-classes.js';
import { listTests } from './lists.js';
import { nestedRowTests } from './nested-rows.js';
import { randomSessionTests } from './random-sessions.js';
import { recordTests } from './records.js';
import { valueTests } from './values.js';

/** Declares the tests that every server has to pass with every set of classes. */
export function bookSuite(server: TestServer, classes: BookClasses): void {
  describe('records', () => recordTests(server, classes));
  describe('values', () => valueTests(server, classes));
  describe('nested rows', () => nestedRowTests(server, classes));
  describe('lists', () => listTests(server, classes));
  describe('random sessions', () => randomSessionTests(server, classes));
}
