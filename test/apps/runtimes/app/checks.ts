import { apiKey, hmac, rateLimit, type CallOptions, type Client, type HttpError } from 'kyrie';
import { oauth2 } from 'kyrie/oauth';
import { createStore } from 'kyrie/store';
import { Fabric } from './fabric.ts';
import type { Checks } from './observe.ts';

interface Echo {
  method: string;
  headers: Record<string, string | undefined>;
  /** The body's bytes, in hexadecimal. */
  body: string;
}

const bytes = Uint8Array.of(0, 0xff, 0x0d, 0x0a, 0x80);
const echo = async (api: Client, options?: CallOptions, path = '/echo') =>
  (await api.post<Echo>(path, options)).data;

const records: Checks = {
  async 'creates, finds, saves and destroys'({ Fabrics, api }) {
    const created = new Fabrics({ name: 'Seide, 絹' });
    await created.create();
    const found = await Fabrics.find({ id: created.id });
    found.tags.push('soft');
    await found.save();
    await found.destroy();
    return [found.wovenAt?.getTime(), (await api.get('/writes')).data];
  },
  async 'places the errors of a refusal'({ Fabrics }) {
    const fabric = new Fabrics({ name: '' });
    return [await fabric.create(), fabric.errors.name];
  },
  async 'holds one object for a record in a store'({ api }) {
    const Fabrics = Fabric.using(createStore(api).client);
    return (await Fabrics.find({ id: 1 })) === (await Fabrics.all().toArray())[0];
  },
  'walks pages': async ({ Fabrics }) => (await Fabrics.all().toArray()).map(({ id }) => id),
  'keeps a large integer': async ({ api }) => String((await api.get<{ id: bigint }>('/large')).data.id),
  'decodes another charset': async ({ api }) => (await api.get('/cyrillic')).data,
};

const uploads: Checks = {
  'gives JSON a length': async ({ api }) => (await echo(api, { body: { a: 'é' } })).headers['content-length'],
  async 'uploads a Blob'({ api }) {
    const { headers, body } = await echo(api, { body: new Blob([bytes], { type: 'image/png' }) });
    return [headers['content-type'], headers['content-length'], body];
  },
  'uploads bytes': async ({ api }) => (await echo(api, { body: bytes })).body,
  async 'uploads a file in a record'({ Fabrics }) {
    const fabric = new Fabrics({
      name: 'silk',
      swatch: new File([bytes], 'swätch.png', { type: 'image/png' }),
    });
    await fabric.create();
    return fabric.name;
  },
  'uploads a stream': async ({ api }) => (await echo(api, { body: new Blob([bytes]).stream() })).body,
  async 'reports upload progress'({ api }) {
    let percent: number | undefined;
    const { body } = await echo(api, {
      body: new Blob([bytes]),
      onUploadProgress: (now) => (percent = now.percent),
    });
    return [body, percent ?? 'no progress'];
  },
  async 'downloads a Blob, with progress'({ api }) {
    let percent: number | undefined;
    const { data } = await api.get('/bytes', {
      returns: 'blob',
      onDownloadProgress: (now) => (percent = now.percent),
    });
    return [[...new Uint8Array(await data.arrayBuffer())], percent];
  },
};

const streams: Checks = {
  async 'reads events as they come'({ Fabrics, api }) {
    const names = [];
    for await (const { name } of Fabrics.events()) {
      names.push(name);
      // The server holds the rest back until now.
      if (names.length === 1) await api.post('/events/go-on');
    }
    return names;
  },
  async 'reads many lines'({ Fabrics }) {
    let sum = 0;
    for await (const { id } of Fabrics.lines({ ending: 'whole' })) sum += id;
    return sum;
  },
  async 'closes a stream that is left'({ Fabrics, api }) {
    for await (const { id } of Fabrics.lines({ ending: 'open' })) if (id === 1) break;
    return (await api.get('/lines-closed')).data;
  },
  async 'notices a cut stream'({ Fabrics, api }) {
    for await (const { id } of Fabrics.lines({ ending: 'cut' })) if (id === 1) await api.post('/lines-cut');
    return 'no error';
  },
};

const errors: Checks = {
  async 'throws for a status'({ Fabrics }) {
    const { name, status, body } = (await Fabrics.find({ id: 404 }).catch((error) => error)) as HttpError;
    return [name, status, body];
  },
  'takes a reason phrase that is not ASCII': ({ api }) => api.get('/french'),
  'retries with the same body': async ({ api }) =>
    (await api.put<Echo>('/flaky', { body: new Blob([bytes]) })).data.body,
  'times out': ({ api }) => api.get('/silent', { timeout: 50, retry: false }),
  'times out in a body': ({ api }) => api.get('/half/open', { timeout: 300, retry: false }),
  async 'aborts with its reason'({ api }) {
    const caller = new AbortController();
    setTimeout(() => caller.abort('enough'), 20);
    return api.get('/silent', { signal: caller.signal }).catch((reason) => reason);
  },
  'notices a dropped connection': ({ api }) => api.get('/dropped'),
  'notices half a body': async ({ api }) => (await api.get('/half/cut')).status,
  'notices half a compressed body': async ({ api }) => (await api.get('/half/gzip')).status,
  'bounds a response': ({ api }) => api.extend({ maxResponseSize: 3 }).get('/bytes'),
};

const client: Checks = {
  'repeats a body after a 307': async ({ api }) =>
    (await echo(api, { body: new Blob([bytes]) }, '/moved')).body,
  async 'keeps an API key from another origin'({ api }) {
    const keyed = api.extend({ auth: apiKey({ header: 'X-Api-Key', value: 'tea-key' }) });
    return (await keyed.get<Echo>('/elsewhere')).data.headers['x-api-key'] ?? 'kept';
  },
  'sends a request id': async ({ api }) => 'x-request-id' in (await echo(api)).headers,
  async 'signs with HMAC'({ api }) {
    const { headers } = await echo(api.extend({ auth: hmac({ keyId: 'shop', secret: 'tea' }) }));
    return Boolean(headers.date && headers.authorization);
  },
  async 'renews an OAuth token, and repeats the body'({ api, url }) {
    const auth = oauth2({
      tokenUrl: `${url}/token`,
      clientId: 'shop',
      clientSecret: 'tea',
      accessToken: 'old',
    });
    const { headers, body } = await echo(api.extend({ auth }), { body: bytes }, '/private');
    return [headers.authorization, body];
  },
  async 'keeps a rate limit'({ api }) {
    const limited = api.extend({ rateLimit: rateLimit({ requests: 1, per: 100 }) });
    const start = Date.now();
    await Promise.all([echo(limited), echo(limited), echo(limited)]);
    return Date.now() - start >= 190;
  },
};

export const checks: Checks = { ...records, ...uploads, ...streams, ...errors, ...client };
