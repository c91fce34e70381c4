import { setHeader } from '../request/headers.js';
import type { Middleware } from '../middleware.js';
import { asBuiltIn, base64, resolveCredential, type Credential } from './credential.js';

export interface HmacOptions {
  keyId: Credential;
  secret: Credential;
}

async function sign(text: string, secret: string): Promise<string> {
  const encoder = new TextEncoder();
  const algorithm = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.importKey('raw', encoder.encode(secret), algorithm, false, ['sign']);
  return base64(new Uint8Array(await crypto.subtle.sign(algorithm, key, encoder.encode(text))));
}

/**
 * Signs the `Date` header and the request line with HMAC-SHA256, as Kong's and Mekari's gateways expect.
 * Each attempt is signed at its own time, unless the call gives a `Date`.
 */
export function hmac(options: HmacOptions): Middleware {
  return asBuiltIn('authorization', async (request, next, context) => {
    const keyId = await resolveCredential(options.keyId, 'HMAC key id');
    const secret = await resolveCredential(options.secret, 'HMAC secret');
    const date = request.headers.get('date') ?? new Date().toUTCString();
    const { pathname, search } = new URL(request.url);
    const signature = await sign(`date: ${date}\n${request.method} ${pathname}${search} HTTP/1.1`, secret);
    context.addSecret(secret);
    context.addSecret(signature);
    const username = keyId.replace(/["\\]/g, '\\$&');
    const fields = `username="${username}", algorithm="hmac-sha256", headers="date request-line", signature="${signature}"`;
    request.headers.set('date', date);
    setHeader(request.headers, 'authorization', `hmac ${fields}`);
    return next(request);
  });
}
