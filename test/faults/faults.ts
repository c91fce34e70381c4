import type { ServerResponse } from 'node:http';

export const isLongRun = process.env.KYRIE_LONG === '1';

const json = { 'content-type': 'application/json' };

export function respond(response: ServerResponse, status: number, body?: unknown, headers = {}): void {
  response.writeHead(status, { ...json, ...headers }).end(JSON.stringify(body));
}

const half = (response: ServerResponse, then?: () => void) =>
  void response.writeHead(200, { ...json, 'content-length': 100 }).write('{"id":', then);

/** The ways in which a server fails to answer. */
export const faults = {
  reset: (response) => void response.socket?.resetAndDestroy(),
  truncate: (response) => half(response, () => response.destroy()),
  stall: () => undefined,
  'stall in the body': (response) => half(response),
  '429': (response) => respond(response, 429, { message: 'Slow down' }, { 'retry-after': '0' }),
  '500': (response) => respond(response, 500, { message: 'Broken' }),
  '503': (response) => respond(response, 503, { message: 'Away' }),
} satisfies Record<string, (response: ServerResponse) => void>;

export type Fault = keyof typeof faults;

export const faultNames = Object.keys(faults) as Fault[];
