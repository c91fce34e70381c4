import { parseUrl } from '../client/request/url.js';
import { positionByLinks } from './link-position.js';
import { totalIn, type TotalOption } from './page-value.js';
import type { Paginator, WirePage } from './paginator.js';

// A target, a parameter with its quoted or bare value, or the comma between two links (RFC 8288).
const token = /<([^<>]*)>|;\s*([^\s=;,<]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;,]*)))?|,/g;

interface Link {
  readonly target: string;
  readonly params: Map<string, string>;
}

function linksIn(header: string): Link[] {
  const links: Link[] = [];
  let params: Link['params'] | undefined;
  for (const [, target, name, quoted, bare] of header.matchAll(token)) {
    if (target !== undefined)
      links.push({ target: target.trim(), params: (params = new Map<string, string>()) });
    else if (name === undefined) params = undefined;
    // Only the first of a repeated parameter counts.
    else if (!params?.has(name.toLowerCase())) params?.set(name.toLowerCase(), quoted ?? bare ?? '');
  }
  return links;
}

function targetOf({ headers, url }: WirePage, relation: string): string | undefined {
  const fits = ({ params }: Link): boolean => {
    const relations = (params.get('rel') ?? '').toLowerCase().split(/[\s']+/);
    // An anchor makes it a link from another resource.
    const anchor = params.get('anchor');
    return relations.includes(relation) && (!anchor || parseUrl(anchor, url)?.href === url);
  };
  return linksIn(headers.get('link') ?? '').find(fits)?.target;
}

/** Follows `rel="next"` in the `Link` header, as on GitHub and GitLab. */
export function linkHeader({ total }: TotalOption = {}): Paginator {
  return {
    next(page) {
      const url = targetOf(page, 'next');
      return url ? { url } : undefined;
    },
    total: (page) => totalIn(page, total),
    position: (page, counted) => positionByLinks(page, counted, (relation) => targetOf(page, relation)),
  };
}
