import { ParamError } from '../../common/errors.js';
import type { Middleware } from '../middleware.js';

/** A value, or a function that is asked for it at each attempt. */
export type Credential = string | (() => string | Promise<string>);

const builtIn = new WeakMap<Middleware, string | undefined>();
let asking = false;

/** Marks auth that names its own secrets and never reads a response's body, with the header that it sets. */
export function asBuiltIn(header: string | undefined, auth: Middleware): Middleware {
  builtIn.set(auth, header?.toLowerCase());
  return auth;
}

export const isBuiltIn = (auth: Middleware): boolean => builtIn.has(auth);

/** The schemes that set none of these headers, which are in lower case. */
export function withoutSchemesFor(
  auth: readonly Middleware[],
  headers: readonly string[],
): readonly Middleware[] {
  return auth.filter((scheme) => !headers.includes(builtIn.get(scheme) ?? ''));
}

export const isAskingForCredential = (): boolean => asking;

/** Runs a user's token function, so that a call it starts at once is known for what it is. */
export function ask<Result>(source: () => Result): Result {
  const before = asking;
  asking = true;
  try {
    return source();
  } finally {
    asking = before;
  }
}

export async function resolveCredential(
  credential: Credential,
  name: string,
  mayBeEmpty = false,
): Promise<string> {
  const value: unknown = typeof credential === 'function' ? await ask(credential) : credential;
  if (typeof value === 'string' && (value || mayBeEmpty)) return value;
  throw new ParamError(`The ${name} is ${value ? 'not a string' : 'missing'}`);
}

export function base64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}
