import { createClient, hmac, type Logger } from 'kyrie';
import { pool, userAgent, withRequestId, type TlsOptions } from 'kyrie/node';
import { Payment } from './payment.js';

export interface Settings {
  baseUrl: string;
  tls: TlsOptions;
  hmacSecret: string;
  cardNumber: string;
  logger: Logger;
}

export const bills = { Weaver: 12_500, Dyer: 4_300, Spinner: 9_900, Tailor: 21_000, Carrier: 1_750 };

/** Pays each bill exactly once, and returns what the bank then has on its books. */
export async function paySuppliers({ baseUrl, tls, hmacSecret, cardNumber, logger }: Settings) {
  const fetch = pool({ tls, connections: 2 });
  const bank = createClient({
    baseUrl,
    fetch,
    headers: { 'User-Agent': userAgent({ app: 'shop', version: '1.0.0' }) },
    auth: hmac({ keyId: 'shop', secret: hmacSecret }),
    // A payment whose answer was lost can then be sent again without being made twice.
    idempotencyKey: true,
    retry: { limit: 6, interval: 20 },
    log: { logger },
  });
  const BankPayment = Payment.using(bank);
  try {
    const payments = Object.entries(bills).map(([payee, amountCents]) =>
      withRequestId(`bill-${payee}`, () => new BankPayment({ payee, amountCents, cardNumber }).create()),
    );
    await Promise.all(payments);
    return await BankPayment.all().toArray();
  } finally {
    await fetch.close();
  }
}
