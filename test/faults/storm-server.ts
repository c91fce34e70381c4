import type { ServerResponse } from 'node:http';
import { reply, serve, type Received } from '../support/server.js';
import { faults, respond, type Fault } from './faults.js';

/** Fails as each request's `x-fault` header asks, and never closes a connection otherwise. */
export async function startStormServer(concurrency: number) {
  const counts = { creations: 0, repeatedCreations: 0, doubleCreations: 0, strangerCalls: 0, leaks: 0 };
  const keysByName = new Map<string, unknown>();
  const edits = new Map<string, { version: number; name: string }>();
  const failedOnce = new Set<unknown>();
  const crowd = new Set<ServerResponse>();

  /** Carries a write out, whether or not its answer will arrive. */
  function act({ method, url, headers, text }: Received) {
    const { name = '' } = JSON.parse(text || '{}') as { name?: string };
    if (method === 'POST') {
      const key = headers['idempotency-key'] ?? Symbol('no key');
      if (!keysByName.has(name)) counts.creations++;
      else counts[keysByName.get(name) === key ? 'repeatedCreations' : 'doubleCreations']++;
      keysByName.set(name, key);
    }
    // A request that was given up may arrive after the next, which no client can help.
    const version = Number(headers['x-version']);
    if (method === 'PATCH' && version > (edits.get(url)?.version ?? 0)) edits.set(url, { version, name });
  }

  // Clients take two seconds off this.
  const keepBriefly = (response: ServerResponse) =>
    response.setHeader('connection', 'keep-alive').setHeader('keep-alive', 'timeout=3');

  const stranger = await serve(({ url, headers }, response) => {
    stranger.requests.length = 0;
    keepBriefly(response);
    counts.strangerCalls++;
    if (JSON.stringify([url, headers]).includes('SECRET')) counts.leaks++;
    return reply(503);
  });

  const { url, server, requests } = await serve((request, response) => {
    const { method, url, headers, query, text } = request;
    requests.length = 0;
    keepBriefly(response);
    const { 'x-fault': plan = '', 'x-request-id': requestId } = headers;
    const fault = String(plan).replace(/ once$/, '');
    if (fault === 'come back later') return reply(503, {}, { 'retry-after': '55' });
    if (fault === 'repeat the token') return reply(500, { message: `Bad ${headers.authorization}` });
    if (fault === 'send to a stranger') return reply(307, {}, { location: stranger.url + url });
    const fails = fault && !failedOnce.delete(requestId);
    if (!fails || fault !== '429') act(request);
    if (fails) {
      if (fault !== plan) failedOnce.add(requestId);
      faults[fault as Fault](response);
      return;
    }
    if (query.has('page')) return { pages: 5, items: [{ id: Number(query.get('page')) }] };
    if (query.has('stored')) return { name: edits.get(url.replace('?stored=', ''))?.name };
    const body = JSON.parse(text || '{}') as { name?: string };
    if (url !== '/crowd') return { id: Number(method === 'POST' ? body.name : url.split('/')[2]), ...body };
    response.on('close', () => crowd.delete(response));
    // The pause lets a call in that should have waited.
    if (crowd.add(response).size === concurrency) setTimeout(release, 100);
    return undefined;
  });

  function release() {
    for (const response of crowd) respond(response, 200, crowd.size);
    crowd.clear();
  }

  server.keepAliveTimeout = stranger.server.keepAliveTimeout = 0;
  return { url, counts };
}
