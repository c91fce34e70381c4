import { checkFunctions } from '../client/check-option.js';
import { parseOptionUrl } from '../client/request/url.js';
import { DefinitionError } from '../common/errors.js';
import type { OAuth2Options } from './options.js';

export const isLoopback = ({ hostname }: URL): boolean =>
  /^(localhost|\[::1\]|127(\.\d+){3})$/.test(hostname);

function optionsMistake(options: OAuth2Options): string | undefined {
  const { tokenUrl, issuer, clientId, clientSecret, refreshToken, clientAuth, expiresAt } = options;
  if ((tokenUrl === undefined) === (issuer === undefined)) return 'takes exactly one of tokenUrl and issuer';
  if (!clientId || typeof clientId !== 'string') return 'needs a clientId';
  if (expiresAt !== undefined && typeof expiresAt !== 'number')
    return 'takes expiresAt as a number of milliseconds, as Date.now() gives';
  if (typeof clientAuth === 'function') return undefined;
  if (![undefined, 'basic', 'post'].includes(clientAuth))
    return "takes 'basic', 'post' or a function as clientAuth";
  if (clientSecret === undefined && refreshToken === undefined)
    return 'needs a clientSecret or a refreshToken';
  return undefined;
}

/** Refuses options that can't work, and gives the URL of `tokenUrl` or `issuer`. No error shows a value. */
export function checkOptions(options: OAuth2Options): URL {
  const mistake = optionsMistake(options);
  if (mistake) throw new DefinitionError(`oauth2 ${mistake}`);
  checkFunctions('onTokens', options.onTokens ?? []);
  const name = `oauth2's ${options.tokenUrl === undefined ? 'issuer' : 'tokenUrl'}`;
  const url = parseOptionUrl(options.tokenUrl ?? options.issuer, name);
  if (url.username || url.password) {
    throw new DefinitionError(`${name} can't hold a user or password: use clientId and clientSecret`);
  }
  if (url.protocol !== 'https:' && !isLoopback(url)) {
    throw new DefinitionError(`${name} must use HTTPS. Plain HTTP is allowed on loopback only.`);
  }
  return url;
}
