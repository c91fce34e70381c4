import { createClient, type Client, type ClientOptions } from 'kyrie';
import { pool } from 'kyrie/node';
import { describe, onTestFinished } from 'vitest';
import type { Handler } from '../support/server.js';

export type Connect = (baseUrl: string | undefined, options?: ClientOptions) => Client;

/** A client that waits for nothing between attempts, unless the test says so. */
export const connect: Connect = (baseUrl, options = {}) =>
  createClient({ baseUrl, retry: { interval: 0 } }).extend(options);

export const connectPooled: Connect = (baseUrl, options) => {
  const fetch = pool();
  onTestFinished(() => void fetch.close());
  return connect(baseUrl, { fetch, ...options });
};

/** Runs one suite over every transport. */
export function overEachTransport(name: string, suite: (connect: Connect) => void) {
  describe(`${name} over fetch`, () => suite(connect));
  describe(`${name} over the pool`, () => suite(connectPooled));
}

export const hang: Handler = () => undefined;

export const reset: Handler = (_, response) => void response.destroy();

export const stallMidBody: Handler = (_, response) => void response.writeHead(200).write('{"name":');

export const dieMidBody: Handler = (_, response) =>
  void response.writeHead(200, { 'content-length': 100 }).write('{"name":', () => response.destroy());

/** An answer that never comes. `closed` settles once the client has let go of the connection. */
export function abandoned(begin: Handler = hang) {
  let arrive!: () => void;
  let close!: () => void;
  const arrived = new Promise<void>((resolve) => (arrive = resolve));
  const closed = new Promise<void>((resolve) => (close = resolve));
  const handler: Handler = (request, response) => {
    response.on('close', close);
    begin(request, response);
    arrive();
  };
  return { arrived, closed, handler };
}
