import { discoveryRequest, processDiscoveryResponse, type AuthorizationServer } from 'oauth4webapi';
import type { Client } from '../client/create-client.js';
import { parseUrl } from '../client/request/url.js';
import { isLoopback } from './check-options.js';
import { Exchange } from './exchange.js';

/** Reads an issuer's metadata from OpenID Connect's address, or else from that of RFC 8414. */
export async function discover(issuer: URL, client: Client): Promise<AuthorizationServer> {
  const exchange = new Exchange(client, {});
  await discoveryRequest(issuer, exchange.options());
  if (exchange.status < 500 && exchange.body.issuer === undefined) {
    await discoveryRequest(issuer, { ...exchange.options(), algorithm: 'oauth2' });
  }
  exchange.checkIsSuccess();
  const named = exchange.body.issuer;
  const server = await exchange.checked(
    processDiscoveryResponse(issuer, exchange.response()),
    `${typeof named === 'string' ? `it is ${named}; ` : ''}correct issuer, or give tokenUrl`,
  );
  const endpoint = typeof server.token_endpoint === 'string' && parseUrl(server.token_endpoint);
  if (!endpoint) throw exchange.failure('the metadata has no token_endpoint; give tokenUrl');
  if (endpoint.protocol !== 'https:' && !(isLoopback(endpoint) && isLoopback(issuer))) {
    throw exchange.failure('its token_endpoint must use HTTPS');
  }
  return server;
}
