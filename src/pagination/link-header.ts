import { totalIn, type TotalOption } from './page-value.js';
import type { Paginator } from './paginator.js';

// A target, a parameter with its quoted or bare value, or the comma between two links (RFC 8288).
const token = /<([^<>]*)>|;\s*([^\s=;,<]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;,]*)))?|,/g;

function targetOf(header: string, relation: string): string | undefined {
  let target: string | undefined;
  for (const [, url, name, quoted, bare] of header.matchAll(token)) {
    if (name === undefined) target = url;
    if (target === undefined || name?.toLowerCase() !== 'rel') continue;
    const relations = (quoted ?? bare ?? '').toLowerCase().split(/[\s']+/);
    if (relations.includes(relation)) return target.trim();
    // Only a link's first `rel` counts.
    target = undefined;
  }
  return undefined;
}

/** Follows `rel="next"` in the `Link` header, as on GitHub and GitLab. */
export function linkHeader({ total }: TotalOption = {}): Paginator {
  return {
    next(page) {
      const url = targetOf(page.headers.get('link') ?? '', 'next');
      return url ? { url } : undefined;
    },
    total: (page) => totalIn(page, total),
  };
}
