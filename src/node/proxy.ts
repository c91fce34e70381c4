import { BlockList, isIP } from 'node:net';
import { DefinitionError } from '../common/errors.js';
import type { PoolOptions } from './pool-options.js';

/** The proxy that an origin is reached through, if any. */
export type ProxyChoice = (origin: URL) => URL | undefined;

export function portOf({ port, protocol }: URL): string {
  return port || (protocol === 'https:' ? '443' : '80');
}

/** As in curl, the scheme is optional. */
function proxyUrl(given: string | URL, name: string): URL {
  const text = String(given).trim();
  const address = text.includes('://') ? text : `http://${text}`;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.pathname + url.search + url.hash === '/') return url;
  // The value may hold a password, so it is not quoted.
  throw new DefinitionError(
    `${name} must be an HTTP or HTTPS URL without a path, with any password in it percent-encoded`,
  );
}

function variable(name: string): string {
  return process.env[name.toLowerCase()] || process.env[name] || '';
}

const bareHost = (host: string): string => host.toLowerCase().replace(/^\[|\]$|^\*?\.|\.$/g, '');

function isInRange(host: string, range: string): boolean {
  const [network = '', prefix] = range.split('/');
  const version = isIP(network);
  const longest = version === 4 ? 32 : 128;
  const bits = Number(prefix ?? longest);
  if (version !== isIP(host) || prefix === '' || !Number.isInteger(bits) || bits < 0 || bits > longest)
    return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(network, bits, family);
  return list.check(host, family);
}

/** Whether an entry of `NO_PROXY` covers an origin: `*`, a domain, an address or a range, with or without a port. */
function covers(entry: string, origin: URL): boolean {
  const [, name = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && port !== portOf(origin)) return false;
  if (name === '*') return true;
  const host = bareHost(origin.hostname);
  return isIP(host) ? isInRange(host, bareHost(name)) : `.${host}`.endsWith(`.${bareHost(name)}`);
}

export function proxyChoice(proxy: PoolOptions['proxy']): ProxyChoice {
  if (proxy !== 'env') {
    const url = proxy ? proxyUrl(proxy, 'proxy') : undefined;
    return () => url;
  }
  const [http, https] = ['HTTP_PROXY', 'HTTPS_PROXY'].map((name) =>
    variable(name) ? proxyUrl(variable(name), name) : undefined,
  );
  const exempt = variable('NO_PROXY').match(/[^\s,]+/g) ?? [];
  return (origin) => {
    if (exempt.some((entry) => covers(entry, origin))) return undefined;
    return origin.protocol === 'https:' ? (https ?? http) : http;
  };
}
