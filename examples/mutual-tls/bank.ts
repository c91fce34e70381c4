import { createHmac, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Identity } from './certificates.js';

export interface BankOptions extends Identity {
  /** The authority that a client's certificate must come from. */
  ca: string;
  hmacSecret: string;
}

interface Payment {
  id: number;
  payee: string;
  amount_cents: number;
  card_number: string;
}

const burst = 8;
const pageSize = 2;

function isSigned({ method = '', url = '', headers }: IncomingMessage, secret: string) {
  const date = headers.date ?? '';
  const expected = createHmac('sha256', secret).update(`date: ${date}\n${method} ${url} HTTP/1.1`).digest();
  const given = Buffer.from(/signature="([^"]*)"/.exec(headers.authorization ?? '')?.[1] ?? '', 'base64');
  const isFresh = Math.abs(Date.now() - Date.parse(date)) < 60_000;
  return isFresh && given.length === expected.length && timingSafeEqual(given, expected);
}

function send(response: ServerResponse, status: number, body: unknown, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
}

/** A payments API at its worst: it wants a certificate and a signature, limits the rate, and keeps failing. */
export async function startBank({ hmacSecret, ...tls }: BankOptions) {
  const paymentsByKey = new Map<string, Payment>();
  let allowance = burst;
  let refill: NodeJS.Timeout | undefined;
  let served = 0;

  /** A client that overdraws its allowance is shut out for most of a second. */
  function isOverLimit() {
    if (allowance-- > 0) return false;
    refill ??= setTimeout(() => {
      allowance = burst;
      refill = undefined;
    }, 900);
    return true;
  }

  function pay(idempotencyKey: string, body: string) {
    const payment = paymentsByKey.get(idempotencyKey) ?? {
      ...(JSON.parse(body) as Omit<Payment, 'id'>),
      id: paymentsByKey.size + 1,
    };
    paymentsByKey.set(idempotencyKey, payment);
    return payment;
  }

  function list(url: string, response: ServerResponse) {
    const page = Number(new URLSearchParams(url.split('?')[1]).get('page') ?? 1);
    const payments = [...paymentsByKey.values()];
    const next = page * pageSize < payments.length && { link: `</payments?page=${page + 1}>; rel="next"` };
    send(response, 200, payments.slice((page - 1) * pageSize, page * pageSize), { ...next });
  }

  function handle(request: IncomingMessage, response: ServerResponse, body: string) {
    const { method, url = '', headers } = request;
    if (!isSigned(request, hmacSecret)) {
      send(response, 401, { message: 'bad signature' });
    } else if (isOverLimit()) {
      send(response, 429, { message: 'slow down' }, { 'retry-after': '1' });
    } else if (++served % 5 === 2) {
      // Careless servers repeat what they were sent.
      send(response, 503, {
        message: 'the ledger is busy',
        received: `${headers.authorization ?? ''} ${body}`,
      });
    } else if (method === 'GET') {
      list(url, response);
    } else {
      const payment = pay(String(headers['idempotency-key'] ?? served), body);
      // The money has moved, and the client never hears of it.
      if (served % 5 === 4) response.destroy();
      else send(response, 201, payment);
    }
  }

  const server = createServer({ ...tls, requestCert: true }, (request, response) => {
    text(request)
      .then((body) => handle(request, response, body))
      .catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `https://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}
