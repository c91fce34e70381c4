import { createClient } from 'kyrie';
import { watchDrift, type Drift } from 'kyrie/testing';
import { django } from '../../test/servers/support/apps.js';
import { startServer } from '../../test/servers/support/start-server.js';
import { Book, Chapter } from './book.js';

const advice: Record<Drift['kind'], string> = {
  undeclared: 'The API sends it, and the class drops it. Declare it if you need it.',
  missing: 'No response had it. Was it renamed or removed?',
  'untyped-date': 'It holds dates, which stay text. Add type: () => Date.',
};

function print(report: Drift[]): void {
  console.log(`The classes and the API disagree in ${report.length} places.\n`);
  for (const { resource, field, kind } of report) {
    console.log(`  ${`${resource}.${field}`.padEnd(16)} ${kind.padEnd(13)} ${advice[kind]}`);
  }
}

const server = await startServer(django);
try {
  const drift = watchDrift(createClient({ baseUrl: server.baseUrl, headers: django.headers }));
  const Books = Book.using(drift.client);

  const chapter = Object.assign(new Chapter(), { heading: 'The loom' });
  const book = new Books({ title: 'On Weaving', tagline: 'A primer', chapters: [chapter] });
  await book.save();
  await book.update({ price: '24.50' });
  await Books.all().toArray();

  print(drift.report());
} finally {
  await server.stop();
}
