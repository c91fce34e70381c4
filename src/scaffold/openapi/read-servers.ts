import type { DocumentNode } from '../input/document-node.js';
import { isRemote } from '../input/source.js';

export const isAbsolute = (url: string): boolean => /^https?:\/\/[^{}]+$/i.test(url) && URL.canParse(url);

/** A relative server is relative to where the document was downloaded from. */
function absolute(url: string, { file }: DocumentNode): string {
  const whole = url.startsWith('//') && !isRemote(file.url) ? `https:${url}` : url;
  const isResolvable =
    isRemote(file.url) && !isAbsolute(whole) && !whole.includes('{') && URL.canParse(whole, file.url.href);
  return (isResolvable ? new URL(whole, file.url.origin + file.url.pathname).href : whole).replace(
    /\/+$/,
    '',
  );
}

function urlOf(server: DocumentNode): string | undefined {
  const url = server.text('url')?.trim();
  const filled = url?.replace(/\{([^{}]+)\}/g, (whole, name: string) => {
    const variable = server.at('variables').at(name);
    return variable.raw('default') === ''
      ? ''
      : (variable.text('default') ?? variable.texts('enum')[0] ?? whole);
  });
  return filled === undefined ? undefined : absolute(filled, server);
}

/** The first server of a document, path or operation, with its variables at their defaults. */
export function serverOf(holder: DocumentNode): string | undefined {
  const [first, ...others] = holder.children('servers').map(urlOf);
  if (first === undefined || !/^http:/i.test(first) || !isAbsolute(first)) return first;
  // Credentials must not go in the clear where the same host offers HTTPS.
  const { hostname, pathname } = new URL(first);
  const secure = others.filter(
    (url): url is string =>
      url !== undefined && /^https:/i.test(url) && isAbsolute(url) && new URL(url).hostname === hostname,
  );
  return secure.find((url) => new URL(url).pathname === pathname) ?? secure[0] ?? first;
}

export function swaggerServerOf(root: DocumentNode): string {
  const schemes = root.texts('schemes');
  const host = root.text('host')?.replace(/^https?:\/\/|\/+$/g, '');
  const path = (root.text('basePath') ?? '').replace(/^\/*/, '/');
  const scheme = schemes.includes('https') ? 'https:' : schemes.includes('http') ? 'http:' : '';
  return absolute(host ? `${scheme}//${host}${path}` : path, root);
}
