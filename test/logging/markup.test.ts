import { expect, test } from 'vitest';
import { reply } from '../support/server.js';
import { logged } from './logged.js';

test.each([
  [
    '<login><password>x</password><user>ann</user></login>',
    '<login><password>[FILTERED]</password><user>ann</user></login>',
  ],
  ['<wsse:Password Type="a">x y</wsse:Password >', '<wsse:Password Type="a">[FILTERED]</wsse:Password >'],
  ['<ApiKey><![CDATA[<x>]]></ApiKey>', '<ApiKey>[FILTERED]</ApiKey>'],
  ['<credentials>\n<id>x</id>\n</credentials>', '<credentials>[FILTERED]</credentials>'],
  ["<a password='x y'/><token/><b>1</b>", '<a password=[FILTERED]/><token/><b>1</b>'],
  ['<a>1</a><secret>cut off', '<a>1</a><secret>[FILTERED]'],
  ['<email>ann@example.com</email>', '<email>ann...[FILTERED]</email>'],
  ['Send Bearer <token> next time', 'Send Bearer <token> next time'],
])('%s is logged as %s', async (body, expected) => {
  const { entry, received } = await logged({ filters: ['email'] }, { body }, body);
  expect([entry.request.body, entry.response?.body, received.text]).toEqual([expected, expected, body]);
});

test('a secret that was sent in XML is hidden where the server repeats it', async () => {
  const body = '<login><password>hunter22</password></login>';
  const { entry, outcome } = await logged({}, { body }, reply(400, 'hunter22 is wrong'));
  expect(entry.response?.body).toBe('[FILTERED] is wrong');
  expect(JSON.stringify(outcome)).not.toContain('hunter22');
});

test.each(['AWSAccessKeyId', 'GoogleAccessId', 'X-Amz-Credential', 'X-Goog-Signature', 'sig'])(
  "%s is hidden in a signed URL's query",
  async (key) => {
    const { entry, url } = await logged({}, { query: { [key]: 'abc', Expires: 1 } });
    expect(entry.url).toBe(`${url}/x?${key}=[FILTERED]&Expires=1`);
  },
);

test("a key in the base URL's query is hidden, and its other parameters are not", async () => {
  const fetch = () => Promise.resolve(new Response('bad key AIzaSyA1234', { status: 400 }));
  const baseUrl = 'http://127.0.0.1:1/?key=AIzaSyA1234&author=shakespeare';
  const { entry } = await logged({}, {}, {}, { baseUrl, fetch });
  expect([entry.url, entry.response?.body]).toEqual([
    'http://127.0.0.1:1/x?key=[FILTERED]&author=shakespeare',
    'bad key [FILTERED]',
  ]);
});
