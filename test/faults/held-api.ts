import type { ServerResponse } from 'node:http';
import { serve, type Received } from '../support/server.js';

export interface Row {
  id: number;
  name: string;
  tags: string[];
  size: { width: number };
  stock: number;
}

export interface Held {
  request: Received;
  response: ServerResponse;
}

interface Outcome {
  status: number;
  body: unknown;
}

/** A store of fabrics that honours idempotency keys. It does a request's work only when it is told to. */
export class Store {
  readonly rows: Row[] = [];
  /** The request id of each POST that made a row. */
  readonly creators: unknown[] = [];
  private readonly byKey = new Map<unknown, Outcome>();

  carryOut(request: Received): Outcome {
    const { 'idempotency-key': key = Symbol() } = request.headers;
    const outcome = this.byKey.get(key) ?? structuredClone(this.perform(request));
    this.byKey.set(key, outcome);
    return outcome;
  }

  private perform({ method, url, text, headers }: Received): Outcome {
    const fields = JSON.parse(text || '{}') as Row;
    if (text.includes('"name":"!')) return { status: 422, body: { errors: { name: ['is invalid'] } } };
    if (method !== 'POST')
      return { status: 200, body: Object.assign(this.rows[Number(url.split('/')[2]) - 1]!, fields) };
    this.creators.push(headers['x-request-id']);
    this.rows.push({ ...fields, id: this.rows.length + 1 });
    return { status: 201, body: this.rows.at(-1) };
  }
}

/** A server that keeps each request waiting, so that a test decides what happens in the meantime. */
export async function heldApi() {
  const api = { url: '', waiting: [] as Held[], onArrival: (): void => undefined };
  const { url, requests } = await serve((request, response) => {
    requests.length = 0;
    api.waiting.push({ request, response });
    api.onArrival();
  });
  return Object.assign(api, { url });
}

export type HeldApi = Awaited<ReturnType<typeof heldApi>>;
