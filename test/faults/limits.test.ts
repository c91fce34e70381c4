import { execFile } from 'node:child_process';
import { pipeline, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { reply, serve, type Handler } from '../support/server.js';

const mebibyte = Buffer.alloc(2 ** 20, ' ');
const deep = '['.repeat(100_000) + ']'.repeat(100_000);
// Gzip members may follow one another, so these 4 MB unpack to 4 GiB.
const bomb = Buffer.concat(Array<Buffer>(4096).fill(gzipSync(mebibyte)));

const endless: Handler = (_, response) => {
  const spaces: Readable = new Readable({ read: () => spaces.push(mebibyte) });
  pipeline(spaces, response, () => undefined);
};

const tooLarge = /^DecodeError .* larger than maxResponseSize, (268435456|16777216) bytes$/;
const cases: Record<string, [answer: Handler, outcome: RegExp]> = {
  '/endless': [endless, tooLarge],
  '/bomb': [() => reply(200, bomb, { 'content-encoding': 'gzip' }), tooLarge],
  '/deep': [() => deep, /^DecodeError .* nested more than 500 deep/],
  '/deep-error': [() => reply(500, deep), /^ServerError /],
};

test('an endless body, a compression bomb and deep JSON end in a KyrieError under a 512 MB heap', async () => {
  const { url } = await serve((request, response) => cases[request.url]![0](request, response));
  const client = fileURLToPath(new URL('limits-client.ts', import.meta.url));
  const args = ['--max-old-space-size=512', '--import', 'tsx', client, url, ...Object.keys(cases)];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  const expected = Object.values(cases).map(([, outcome]): unknown => expect.stringMatching(outcome));
  expect(JSON.parse(stdout)).toEqual([...expected, ...expected]);
});
