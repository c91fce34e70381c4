import { CookieJar } from 'tough-cookie';
import type { Checks } from './observe.ts';

type Echo = { headers: Record<string, string | undefined> };

/** The checks of `kyrie/node`, for runtimes that have Node's modules. */
export const serverChecks: Checks = {
  async 'sends through pool()'({ api }) {
    const fetch = (await import('kyrie/node')).pool();
    const { data } = await api.extend({ fetch }).post<Echo>('/moved', { body: { a: 1 } });
    await fetch.close();
    return data.headers['content-length'];
  },
  async 'notices half a compressed body through pool()'({ api }) {
    const fetch = (await import('kyrie/node')).pool();
    return api
      .extend({ fetch })
      .get('/half/gzip')
      .finally(() => fetch.close());
  },
  async 'keeps cookies'({ api }) {
    const auth = (await import('kyrie/node')).cookies(new CookieJar());
    return (await api.extend({ auth }).get<Echo>('/sign-in')).data.headers.cookie;
  },
  async 'passes a request id on'({ api }) {
    const { withRequestId } = await import('kyrie/node');
    return (await withRequestId('id-1', () => api.get<Echo>('/echo'))).data.headers['x-request-id'];
  },
};
