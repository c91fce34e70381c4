import { createClient, filterPatterns } from 'kyrie';

const api = createClient({
  baseUrl: 'https://api.example.com',
  log: { logger: console, filters: [filterPatterns.EMAIL, 'iban::gone'] },
});
