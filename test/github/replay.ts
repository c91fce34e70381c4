import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isDeepStrictEqual } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { reply, serve, type Received, type Reply } from '../support/server.js';

interface Exchange {
  method: string;
  path: string;
  /** Empty text where there was none. */
  body: unknown;
  reqheaders: { host: string; accept: string; authorization: string; 'content-type'?: string };
  status: number;
  headers: Record<string, string | number>;
  response: unknown;
  responseIsBinary: boolean;
}

/** The tokens of the two accounts in the recordings. */
export const tokens = { owner: '1'.padStart(40, '0'), invitee: '2'.padStart(40, '0') };

const downloadHost = 'codeload.github.com';
const hosts = ['api.github.com', 'uploads.github.com', downloadHost];

// The package's entry point loads nock, which would take over Node's HTTP modules.
function recorded(scenario: string): string {
  const file = `@octokit/fixtures/scenarios/api.github.com/${scenario}/normalized-fixture.json`;
  return readFileSync(createRequire(import.meta.url).resolve(file), 'utf8');
}

const mediaType = (header: string | undefined) => header?.split(';')[0];

function wanted({ method, path, body, reqheaders }: Exchange) {
  const { host, accept, authorization } = reqheaders;
  return {
    line: `${method.toUpperCase()} ${host}${path}`,
    accept: host === downloadHost ? undefined : accept,
    // The recorder sent its token on to the download host. Kyrie must not.
    authorization: host === downloadHost ? undefined : authorization.replace('token', 'Bearer'),
    type: body === '' ? undefined : mediaType(reqheaders['content-type']),
    body,
  };
}

function got(host: string, { method, url, headers, text }: Received): ReturnType<typeof wanted> {
  const type = mediaType(headers['content-type']);
  return {
    line: `${method} ${host}${url}`,
    accept: host === downloadHost ? undefined : headers.accept,
    authorization: headers.authorization,
    type,
    body: type === 'application/json' ? JSON.parse(text) : text,
  };
}

function answer({ status, headers, response, responseIsBinary }: Exchange): Reply {
  // The recorded length is that of a body with other URLs in it.
  const kept = Object.entries(headers).filter(([name]) => name !== 'content-length');
  const body = responseIsBinary ? Buffer.from(response as string, 'hex') : response || undefined;
  return reply(status, body, Object.fromEntries(kept.map(([name, value]) => [name, String(value)])));
}

/** Plays a scenario on one loopback server per GitHub host, and refuses any request but the next recorded one. */
export async function startReplay(scenario: string) {
  const unplayed: Exchange[] = [];
  const refused: { wanted: unknown; got: unknown }[] = [];
  const play = (host: string, request: Received) => {
    const [next] = unplayed;
    const pair = { wanted: next && wanted(next), got: got(host, request) };
    if (isDeepStrictEqual(pair.wanted, pair.got)) return answer(unplayed.shift()!);
    refused.push(pair);
    return reply(400, { message: 'Not the recorded request' });
  };
  const servers = await Promise.all(hosts.map((host) => serve((request) => play(host, request))));
  const [baseUrl, uploadsUrl] = servers.map(({ url }) => url);
  const local = hosts.reduce(
    (text, host, index) => text.replaceAll(`https://${host}/`, `${servers[index]!.url}/`),
    recorded(scenario),
  );
  unplayed.push(...(JSON.parse(local) as Exchange[]));
  return { urls: { baseUrl, uploadsUrl }, unplayed, refused };
}

/** A replay that fails the test unless it is played to its end, with no other request. */
export async function replay(scenario: string) {
  const { urls, unplayed, refused } = await startReplay(scenario);
  onTestFinished(() => {
    expect(refused[0]?.got).toEqual(refused[0]?.wanted);
    expect(unplayed.map((exchange) => wanted(exchange).line)).toEqual([]);
  });
  return urls;
}
