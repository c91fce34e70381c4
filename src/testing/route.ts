import { parameterNames, parsePathTemplate, type PathPart } from '../common/path-template.js';
import { percentDecoded } from '../common/percent-decoded.js';

/** One spelling for each path, in which only a real slash separates segments. */
function canonical(path: string): string {
  const segments = path.split('/').map((segment) => percentDecoded(segment));
  return segments.map((segment) => segment.replace(/[%/]/g, encodeURIComponent)).join('/');
}

function patternOf(part: PathPart): string {
  if (typeof part === 'string') return canonical(part).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return part.keepsSlashes ? '(.+?)' : '([^/]+?)';
}

/** A path template, with an origin and a query if it names them, as a test for URLs. */
export class Route {
  readonly query: URLSearchParams;
  private readonly origin: string | undefined;
  private readonly pattern: RegExp;
  private readonly names: string[];
  private readonly literalLength: number;

  constructor(template: string) {
    const [, origin, path = '', search] = /^(https?:\/\/[^/?]+)?\/?([^?]*)(.*)$/is.exec(template) ?? [];
    const parts = parsePathTemplate(`/${path}`);
    this.origin = origin && new URL(origin).origin;
    this.query = new URLSearchParams(search);
    this.pattern = new RegExp(`^${parts.map(patternOf).join('')}$`, 's');
    this.names = parameterNames(parts);
    this.literalLength = parts.filter((part) => typeof part === 'string').join('').length;
  }

  /** Sorts the route that says more about a URL first. */
  static bySpecificity(a: Route, b: Route): number {
    const origins = Number(Boolean(b.origin)) - Number(Boolean(a.origin));
    return b.literalLength - a.literalLength || b.query.size - a.query.size || origins;
  }

  /** The parameters, if the URL matches below the base URL or from the root. */
  match(url: URL, baseUrl: URL | undefined): Record<string, string> | undefined {
    if (this.origin && this.origin !== url.origin) return undefined;
    const params = this.matchQuery(url.searchParams);
    const path = canonical(url.pathname);
    const base = !this.origin && baseUrl?.origin === url.origin ? canonical(baseUrl.pathname) : '';
    const prefix = base.replace(/\/+$/, '');
    const below = `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || '/' : path;
    const found = this.pattern.exec(below) ?? this.pattern.exec(path);
    if (!found || !params) return undefined;
    const inPath = this.names.map((name, index) => [name, percentDecoded(found[index + 1] ?? '')] as const);
    return Object.fromEntries([...params, ...inPath]);
  }

  private matchQuery(sent: URLSearchParams): [string, string][] | undefined {
    const params: [string, string][] = [];
    for (const [key, value] of this.query) {
      const name = /^\{\+?(.+)\}$/.exec(value)?.[1];
      const values = sent.getAll(key);
      if (name && values[0] !== undefined) params.push([name, values[0]]);
      else if (!values.includes(value)) return undefined;
    }
    return params;
  }
}
