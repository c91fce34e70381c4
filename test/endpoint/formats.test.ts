import { openAsBlob } from 'node:fs';
import { readFile } from 'node:fs/promises';
import * as fc from 'fast-check';
import jsonPatch, { type Operation } from 'fast-json-patch';
import mergePatch from 'json-merge-patch';
import {
  Model,
  ParamError,
  Patch,
  Post,
  Put,
  Read,
  Resource,
  Write,
  type Action,
  type Progress,
} from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';

@Resource()
class Owner extends Model<Owner> {
  @Read() readonly id!: number;
  @Write() name?: string;
  @Write() city?: string;
}

@Resource({ keys: 'snake_case' })
class Doc extends Model<Doc> {
  @Read() readonly id!: number;
  @Write() docTitle?: string | null;
  @Write() data?: unknown;
  @Write() scan?: Blob;
  @Write({ type: () => Owner }) owner?: Owner;
  @Post('/docs') create!: Action;
  @Post('/docs', { format: 'form', wrap: 'doc' }) submit!: Action;
  @Patch('/docs/:id', { format: 'merge-patch' }) merge!: Action;
  @Patch('/docs/:id', { format: 'json-patch' }) patch!: Action;
  @Put('/docs/:id/content') upload!: Action;
}

test('a form nests its keys', async () => {
  const { client, requests } = await api('');
  await new (Doc.using(client))({ docTitle: 'a&b', data: { list: [{ a: 1 }], none: null } }).submit();
  expect(requests[0]!.headers['content-type']).toBe('application/x-www-form-urlencoded');
  expect([...new URLSearchParams(requests[0]!.text)]).toEqual([
    ['doc[doc_title]', 'a&b'],
    ['doc[data][list][0][a]', '1'],
    ['doc[data][none]', ''],
  ]);
});

test('a file from disk makes the body multipart', async () => {
  const { client, requests } = await api({ id: 1 });
  const scan = new File([await openAsBlob(import.meta.filename)], 'scan "1".txt', { type: 'text/plain' });
  const doc = new (Doc.using(client))({ docTitle: 'é', scan });
  await doc.create();
  const { bytes, headers } = requests[0]!;
  const response = new Response(new Uint8Array(bytes), {
    headers: { 'content-type': headers['content-type']! },
  });
  const form = await response.formData();
  const file = form.get('scan') as File;
  expect([form.get('doc_title'), file.name, doc.isDirty]).toEqual(['é', 'scan "1".txt', false]);
  expect(await file.text()).toBe(await readFile(import.meta.filename, 'utf8'));
});

test.each([
  ['a blob', () => new Blob(['abc'])],
  ['bytes', () => Buffer.from('abc')],
  ['a buffer', () => new TextEncoder().encode('abc').buffer],
  ['a stream', () => new Blob(['abc']).stream()],
])('%s is uploaded raw, with progress, and cleans no attribute', async (_, body) => {
  const { client, requests } = await api('');
  const doc = Doc.using(client).fromWire({ id: 1 }).assign({ docTitle: 'a' });
  const seen: Progress[] = [];
  await doc.upload({}, { body: body(), onUploadProgress: (progress) => seen.push(progress) });
  expect([requests[0]!.text, seen.at(-1)?.transferredBytes, doc.isDirty]).toEqual(['abc', 3, true]);
});

test('a patch holds the smallest change, under its own media type', async () => {
  const { client, requests } = await api('');
  for (const endpoint of ['merge', 'patch'] as const) {
    const wire = {
      id: 1,
      doc_title: 'a',
      data: { 'a/b~': 1, same: null },
      owner: { id: 2, name: 'n', city: 'c' },
    };
    const doc = Doc.using(client)
      .fromWire(wire)
      .assign({ data: { 'a/b~': 2, same: null } });
    delete doc.docTitle;
    doc.owner!.city = 'd';
    await doc[endpoint]();
    expect(doc.isDirty).toBe(false);
  }
  expect(requests.map(({ headers, text }) => [headers['content-type'], JSON.parse(text) as unknown])).toEqual(
    [
      ['application/merge-patch+json', { doc_title: null, data: { 'a/b~': 2 }, owner: { city: 'd' } }],
      [
        'application/json-patch+json',
        expect.arrayContaining([
          { op: 'remove', path: '/doc_title' },
          { op: 'replace', path: '/data/a~1b~0', value: 2 },
          { op: 'replace', path: '/owner/city', value: 'd' },
        ]),
      ],
    ],
  );
});

test('a null that merge patch cannot express is an error', async () => {
  const { client, lines } = await api('');
  const doc = Doc.using(client).fromWire({ id: 1, doc_title: 'a', data: { a: 1 } });
  await expect(doc.assign({ data: { a: null } }).merge()).rejects.toThrow("can't set data.a to null");
  await doc.rollback().assign({ docTitle: null }).merge();
  expect(lines()).toEqual(['PATCH /docs/1 {"doc_title":null}']);
});

const key = fc.constantFrom('a', 'b', '', '0', 'a/b', '~1', 'é');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 0, 1, '', 'x'),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(key, tie('value'), { noNullPrototype: true, maxKeys: 3 }),
  ),
}));
const data = fc.dictionary(key, value, { noNullPrototype: true });

test.each(['merge', 'patch'] as const)(
  'an independent library gets the record from its %s',
  async (endpoint) => {
    const { client, requests } = await api('');
    let applied = 0;
    const property = fc.property(data, data, async (before, after) => {
      const doc = Doc.using(client).fromWire({ id: 1, data: before }).assign({ data: after });
      const refusal = await doc[endpoint]().catch((error: unknown) => error);
      if (refusal instanceof ParamError && endpoint === 'merge') {
        // The library's own patch must fail too, or the change could have been expressed.
        const theirs: unknown = mergePatch.generate(structuredClone(before), structuredClone(after));
        expect(mergePatch.apply(structuredClone(before), theirs ?? {})).not.toEqual(after);
        return;
      }
      const [stored, patch] = [
        structuredClone({ data: before }),
        JSON.parse(requests.at(-1)!.text) as object,
      ];
      const result: unknown =
        endpoint === 'merge'
          ? mergePatch.apply(stored, patch)
          : jsonPatch.applyPatch(stored, patch as Operation[], true).newDocument;
      expect([refusal, result]).toEqual([true, { data: after }]);
      applied++;
    });
    await fc.assert(property, { seed: 7, numRuns: 150 });
    expect(applied).toBeGreaterThan(50);
  },
);
