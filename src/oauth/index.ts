export { OAuthError } from './oauth-error.js';
export { oauth2 } from './oauth2.js';
export type { OAuth2Options, Tokens } from './options.js';
